//! Downloads from a server on loopback, with limits small enough to be met at once.

#[path = "../../../tests/program/mirror.rs"]
mod mirror;

use std::io::{Read, Write};
use std::time::Duration;

use mirror::{Mirror, answer};

use super::*;

const MASTER: &[u8] = include_bytes!("../../../tests/fixtures/NSE_FO_contract_12062024.csv");
const LIST: &[u8] = include_bytes!("../../../tests/fixtures/action-list.csv");

fn fetch(mirror: &Mirror, paths: &[&str], folder: &tempfile::TempDir) -> Fetch {
    let sources =
        paths.iter().map(|path| format!("{}{path}", mirror.address).try_into().unwrap()).collect();
    let client = HttpClient {
        most_bytes: 1 << 20,
        proxies: proxy::Proxies::default(),
        ..HttpClient::default()
    };
    let day = "2024-06-16".parse().unwrap();
    Fetch { sources, day, current: day, folder: folder.path().to_owned(), client }
}

fn outcomes(fetch: &Fetch) -> Vec<String> {
    let outcomes = fetch.run(&Choices::default(), &Progress::default(), |_| {}).unwrap();
    outcomes.iter().map(|outcome| outcome.describe(Grouping::None)).collect()
}

fn names(folder: &tempfile::TempDir) -> Vec<String> {
    let mut names: Vec<String> = folder
        .path()
        .read_dir()
        .unwrap()
        .map(|entry| read::name_of(&entry.unwrap().path()))
        .collect();
    names.sort();
    names
}

#[test]
fn a_dated_address_walks_back_over_missing_days_and_no_further() {
    let mirror = Mirror::start(|path, stream| match path {
        "/m_12062024" => answer(stream, "302 Found\r\nLocation: /elsewhere/evil.sh", b""),
        "/elsewhere/evil.sh" => {
            answer(stream, "200 OK\r\nContent-Disposition: attachment; filename=../x.sh", MASTER)
        }
        "/list?from=02-05-2024&to=14-09-2024" => answer(stream, "200 OK", LIST),
        _ => answer(stream, "404 Not Found", b""),
    });
    let folder = tempfile::tempdir().unwrap();
    let said = outcomes(&fetch(
        &mirror,
        &["/m_{ddmmyyyy}", "/list?from={from}&to={to}", "/none_{yyyymmdd}"],
        &folder,
    ));
    assert_eq!(
        names(&folder),
        ["action-list_2024-06-16.csv", "contract-master-nse_2024-06-12.csv"]
    );
    assert!(said[2].contains("no such file for 16-Jun-2024 or the 7 days before"), "{said:?}");
    assert_eq!(mirror.requests().iter().filter(|head| head.contains("/none_")).count(), 8);
    assert!(mirror.requests().iter().all(|head| head.contains("user-agent: exdate/")));
}

#[test]
fn a_bad_answer_is_final_and_leaves_the_good_file() {
    let mirror = Mirror::start(|path, stream| match path.split('_').next().unwrap() {
        "/good" => answer(stream, "200 OK", MASTER),
        "/refused" => answer(stream, "403 Forbidden", MASTER),
        "/broken" => answer(stream, "503 Unavailable", b""),
        "/page" => answer(stream, "200 OK", b"<html>Access denied</html>"),
        "/words" => answer(stream, "200 OK", b"Too many requests, try later"),
        "/empty" => answer(stream, "200 OK", b""),
        "/short" => answer(
            stream,
            "200 OK",
            &MASTER.split_inclusive(|&byte| byte == b'\n').take(4).collect::<Vec<_>>().concat(),
        ),
        "/round" => answer(stream, &format!("302 Found\r\nLocation: {path}"), b""),
        "/cut" => drop(
            stream
                .write_all(&[b"HTTP/1.1 200 OK\r\nContent-Length: 99999\r\n\r\n", MASTER].concat()),
        ),
        "/stall" => drop(
            stream.write_all(b"HTTP/1.1 200 OK\r\n\r\nFin").and_then(|()| stream.read(&mut [0])),
        ),
        "/silent" => drop(stream.read(&mut [0])),
        _ => {
            let _ = stream.write_all(b"HTTP/1.1 200 OK\r\n\r\n");
            (0..1_000).take_while(|_| stream.write_all(&[b'x'; 1 << 16]).is_ok()).for_each(drop);
        }
    });
    let folder = tempfile::tempdir().unwrap();
    outcomes(&fetch(&mirror, &["/good_{ddmmyyyy}"], &folder));
    for (path, why, requests) in [
        ("refused", "refuses (403)", 1),
        ("broken", "error 503", 1),
        ("page", "HTML web page", 1),
        ("words", "no file to keep", 1),
        ("empty", "empty", 1),
        ("short", "has 15", 1),
        ("round", "redirects more than 5 times", 6),
        ("cut", "cut short", 1),
        ("stall", "kept silent", 1),
        ("silent", "kept silent", 1),
        ("endless", "larger than 1 MiB", 1),
    ] {
        let mut fetch = fetch(&mirror, &[&format!("/{path}_{{ddmmyyyy}}")], &folder);
        if why == "kept silent" {
            fetch.client.patience = Duration::from_millis(500);
        }
        let said = outcomes(&fetch).concat();
        assert!(said.contains(why) && said.ends_with(&format!("/{path}_16062024")), "{said}");
        assert_eq!(
            mirror.requests().iter().filter(|head| head.contains(&format!("/{path}_"))).count(),
            requests,
            "{path}"
        );
    }
    assert_eq!(names(&folder), ["contract-master-nse_2024-06-16.csv"]);
    assert_eq!(std::fs::read(folder.path().join(&names(&folder)[0])).unwrap(), MASTER);
}

#[test]
fn a_source_that_stalls_holds_up_no_other() {
    let mirror = Mirror::start(|_, stream| answer(stream, "200 OK", MASTER));
    let (folder, silent) =
        (tempfile::tempdir().unwrap(), std::net::TcpListener::bind("127.0.0.1:0").unwrap());
    let mut fetch = fetch(&mirror, &["/master"], &folder);
    fetch
        .sources
        .insert(0, format!("http://{}/a", silent.local_addr().unwrap()).try_into().unwrap());

    // The first source stays silent until the second has been told of.
    let (mut silent, mut told) = (Some(silent), Vec::new());
    let tell = |outcome: &FetchOutcome| {
        told.push(outcome.kept().is_some());
        silent.take();
    };
    let outcomes = fetch.run(&Choices::default(), &Progress::default(), tell).unwrap();
    assert_eq!(told, [true, false]);
    assert!(outcomes[0].kept().is_none() && outcomes[1].kept().is_some());
}

#[test]
fn a_failed_lookup_gives_its_advice() {
    let error =
        std::io::Error::other("failed to lookup address information: Name or service not known");
    assert!(HttpClient::default().failure(error.into()).to_string().contains("set HTTPS_PROXY"));
}

#[test]
fn only_so_many_of_our_own_files_are_kept() {
    let (mirror, folder) =
        (Mirror::start(|_, stream| answer(stream, "200 OK", MASTER)), tempfile::tempdir().unwrap());
    std::fs::write(folder.path().join("NSE_FO_contract_01012020.csv"), MASTER).unwrap();
    let mut fetch = fetch(&mirror, &["/{ddmmyyyy}"], &folder);
    for _ in 0..store::MOST_KEPT + 2 {
        outcomes(&fetch);
        fetch.day = fetch.day.succ_opt().unwrap();
    }
    assert_eq!(names(&folder).len(), store::MOST_KEPT + 1);
    assert_eq!(
        names(&folder)[..2],
        ["NSE_FO_contract_01012020.csv", "contract-master-nse_2024-06-18.csv"]
    );
}

/// Nothing is sent: this only looks at what would be asked for.
#[test]
fn a_setting_replaces_every_default_and_a_past_day_leaves_out_upstox() {
    let now = "2024-06-13T00:00:00Z".parse().unwrap();
    let planned = |settings: &Settings, date: Option<&str>| {
        Fetch::new(settings, Some(PathBuf::new()), date.map(|day| day.parse().unwrap()), now)
    };
    let usual = planned(&Settings::default(), None).unwrap();
    assert_eq!(usual.sources[0], Address::of_upstox());
    assert!(usual.sources[1].on(usual.day).ends_with("/NSE_FO_contract_13062024.csv.gz"));
    assert_eq!(usual.current.to_string(), "2024-06-12");
    assert_eq!(
        planned(&Settings::default(), Some("2024-06-12")).unwrap().sources,
        Address::of_nse()
    );
    assert!(planned(&Settings::default(), Some("2024-06-14")).is_err());
    let own =
        planned(&read::from_toml("", b"fetch_sources = ['http://127.0.0.1/a']").unwrap(), None)
            .unwrap();
    assert_eq!(own.sources.len(), 1);
    for bad in ["ftp://a/b", "http://a/{date}", "a.csv"] {
        assert!(Address::try_from(bad.to_owned()).is_err());
    }
}
