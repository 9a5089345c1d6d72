//! One HTTP request, and why it failed. This is the only place that uses the network.

use std::io::{self, Read};
use std::sync::Arc;
use std::time::Duration;

use ureq::tls::{RootCerts, TlsConfig};
use ureq::{Agent, Proxy};

use super::proxy::Proxies;
use crate::job::Progress;

/// The program says what it is. A site that refuses that is not asked again in disguise.
const USER_AGENT: &str = concat!("exdate/", env!("CARGO_PKG_VERSION"));
const MOST_REDIRECTS: u32 = 5;
const HOST_UNKNOWN: &str =
    "the site's name is not known here: check the network, or set HTTPS_PROXY";

#[derive(Debug, Clone)]
pub struct HttpClient {
    /// How long a server may keep silent.
    pub patience: Duration,
    /// How long one file may take.
    pub most_time: Duration,
    pub most_bytes: usize,
    pub proxies: Proxies,
}

impl Default for HttpClient {
    fn default() -> Self {
        Self {
            patience: Duration::from_secs(15),
            most_time: Duration::from_secs(180),
            most_bytes: 64 << 20,
            proxies: Proxies::of_environment(),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Failure {
    #[error("there is no such file ({0})")]
    Missing(u16),
    #[error("the site refuses ({0})")]
    Refused(u16),
    #[error("{0}")]
    Other(String),
}

impl HttpClient {
    #[allow(
        deprecated,
        reason = "ring lacks post-quantum key exchange, which public files can do without, and builds anywhere"
    )]
    fn agent(&self, address: &str, proxy: Option<Proxy>) -> Agent {
        let tls = TlsConfig::builder()
            .root_certs(RootCerts::PlatformVerifier)
            .unversioned_rustls_crypto_provider(Arc::new(rustls::crypto::ring::default_provider()));
        let is_https = address.get(..6).is_some_and(|scheme| scheme.eq_ignore_ascii_case("https:"));

        Agent::config_builder()
            .user_agent(USER_AGENT)
            .tls_config(tls.build())
            .proxy(proxy)
            // A redirect must not lead from a verified address to one that is not.
            .https_only(is_https)
            .max_redirects(MOST_REDIRECTS)
            .timeout_resolve(Some(self.patience))
            .timeout_connect(Some(self.patience))
            .timeout_per_read(Some(self.patience))
            .timeout_per_write(Some(self.patience))
            .timeout_global(Some(self.most_time))
            .build()
            .new_agent()
    }

    pub fn failure(&self, error: ureq::Error) -> Failure {
        use ureq::Error::*;
        Failure::Other(match error {
            StatusCode(status @ (404 | 410)) => return Failure::Missing(status),
            StatusCode(status @ (401 | 403 | 407 | 429 | 451)) => return Failure::Refused(status),
            StatusCode(status) => format!("the site answers with the error {status}"),
            Timeout(ureq::Timeout::Global) => {
                format!("it took longer than {} seconds", self.most_time.as_secs())
            }
            Timeout(_) | BodyStalled => {
                format!("the site kept silent for {} seconds", self.patience.as_secs())
            }
            Io(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
                "the download was cut short".to_owned()
            }
            HostNotFound => HOST_UNKNOWN.to_owned(),
            Io(error) if is_failed_lookup(&error) => HOST_UNKNOWN.to_owned(),
            TooManyRedirects => format!("it redirects more than {MOST_REDIRECTS} times"),
            RequireHttpsOnly(_) => "it redirects to an address that is not secure".to_owned(),
            other if other.to_string().contains("certificate") => {
                format!(
                    "its certificate is not trusted here ({other}); behind a company's proxy, add that one's to this computer's store"
                )
            }
            other => format!("no connection could be made or kept ({other})"),
        })
    }

    /// Downloads a file. It is refused if its announced or its actual size is over `most_bytes`.
    pub fn get(&self, address: &str, progress: &Progress) -> Result<Vec<u8>, Failure> {
        let proxy = self.proxies.for_address(address).map_err(Failure::Other)?;
        let response =
            self.agent(address, proxy).get(address).call().map_err(|error| self.failure(error))?;
        let body = response.into_body();
        let announced =
            body.content_length().map_or(0, |length| usize::try_from(length).unwrap_or(usize::MAX));

        let mut reader = body.into_reader();
        let mut bytes = Vec::new();
        let mut buffer = vec![0; 1 << 16];
        while announced.max(bytes.len()) <= self.most_bytes {
            let count = reader.read(&mut buffer).map_err(|error| self.failure(error.into()))?;
            progress.advance(0).map_err(|cancelled| Failure::Other(cancelled.to_string()))?;
            if count == 0 {
                return Ok(bytes);
            }
            bytes.extend_from_slice(buffer.get(..count).unwrap_or_default());
        }
        Err(Failure::Other(format!(
            "it is larger than {} MiB, the most that is downloaded",
            self.most_bytes >> 20
        )))
    }
}

/// The standard library has no kind of error for a failed lookup: only these words on Unix, and
/// numbers on Windows.
fn is_failed_lookup(error: &io::Error) -> bool {
    error.to_string().contains("failed to lookup address")
        || matches!(error.raw_os_error(), Some(11_001..=11_004))
}
