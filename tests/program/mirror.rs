//! A web server on this machine, for `fetch` to ask.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};

pub struct Mirror {
    pub address: String,
    /// The head of each request.
    requests: Arc<Mutex<Vec<String>>>,
}

/// Writes a whole answer. `status` may go on with further header lines.
pub fn answer(stream: &mut TcpStream, status: &str, body: &[u8]) {
    let head =
        format!("HTTP/1.1 {status}\r\nContent-Length: {}\r\nConnection: close\r\n\r\n", body.len());
    let _ = stream.write_all(&[head.as_bytes(), body].concat());
}

impl Mirror {
    /// `serve` is given each request's path.
    pub fn start(serve: impl Fn(&str, &mut TcpStream) + Send + Sync + 'static) -> Self {
        let (listener, serve) = (TcpListener::bind("127.0.0.1:0").unwrap(), Arc::new(serve));
        let mirror = Self {
            address: format!("http://{}", listener.local_addr().unwrap()),
            requests: Arc::default(),
        };
        let requests = mirror.requests.clone();
        std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let lines = BufReader::new(&stream)
                    .lines()
                    .map_while(Result::ok)
                    .take_while(|line| !line.is_empty());
                let (head, serve) = (lines.collect::<Vec<_>>().join("\n"), serve.clone());
                requests.lock().unwrap().push(head.clone());
                std::thread::spawn(move || {
                    serve(head.split(' ').nth(1).unwrap_or_default(), &mut stream)
                });
            }
        });
        mirror
    }

    pub fn requests(&self) -> Vec<String> {
        self.requests.lock().unwrap().clone()
    }
}
