//! Which proxy an address is asked through, by the usual variables of the environment.

use ureq::http::Uri;
use ureq::{Proxy, ProxyProtocol};

use crate::model::text::quoted;

#[derive(Debug, Clone, Default)]
pub struct Proxies {
    pub https: Option<String>,
    pub http: Option<String>,
    pub all: Option<String>,
    /// The hosts that are asked directly, with commas between them.
    pub none_for: Option<String>,
}

/// A variable of the environment that is not blank, under its name in lower case or else in
/// capitals.
fn variable(name: &str) -> Option<String> {
    let values = [std::env::var(name.to_lowercase()), std::env::var(name)];
    values.into_iter().flatten().find(|value| !value.trim().is_empty())
}

impl Proxies {
    pub fn of_environment() -> Self {
        Self {
            https: variable("HTTPS_PROXY"),
            http: variable("HTTP_PROXY"),
            all: variable("ALL_PROXY"),
            none_for: variable("NO_PROXY"),
        }
    }

    /// The proxy for the address's own scheme comes first. Fails if the only ones that are set
    /// cannot be used, since going round them was not asked for.
    pub fn for_address(&self, address: &str) -> Result<Option<Proxy>, String> {
        let uri: Uri = address.parse().map_err(|_| format!("{} is no address", quoted(address)))?;
        if uri.host().is_some_and(|host| self.is_exempt(host)) {
            return Ok(None);
        }

        let (own, other) = if uri.scheme_str() == Some("http") {
            (&self.http, &self.https)
        } else {
            (&self.https, &self.http)
        };
        let mut set = [own, &self.all, other].into_iter().flatten().peekable();
        if set.peek().is_none() {
            return Ok(None);
        }

        let mut proxies = set.filter_map(|value| Proxy::new(value.trim()).ok());
        let usable = proxies
            .find(|proxy| matches!(proxy.protocol(), ProxyProtocol::Http | ProxyProtocol::Https));
        let why =
            "the proxy that is set is a SOCKS one, or no address: set HTTPS_PROXY to an HTTP proxy";
        usable.map(Some).ok_or(why.to_owned())
    }

    /// Whether `NO_PROXY` covers a host. An entry stands for a host and all below it.
    fn is_exempt(&self, host: &str) -> bool {
        let host = host.to_lowercase();
        let entries = self.none_for.as_deref().unwrap_or_default().to_lowercase();
        entries.split(',').map(str::trim).any(|entry| {
            let domain = entry.trim_start_matches(['*', '.']);
            entry == "*"
                || (!domain.is_empty() && (host == domain || host.ends_with(&format!(".{domain}"))))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Nothing is sent: this only looks at which proxy would be asked.
    #[test]
    fn a_socks_proxy_stands_in_the_way_only_where_nothing_else_serves() {
        let socks = Proxies { all: Some("socks5://127.0.0.1:1".into()), ..Proxies::default() };
        let port = |proxies: &Proxies| {
            proxies
                .for_address("https://files.example/a")
                .map(|proxy| proxy.map(|proxy| proxy.port()))
        };

        assert!(port(&socks).unwrap_err().contains("SOCKS"));
        assert_eq!(
            port(&Proxies { https: Some("http://127.0.0.1:2".into()), ..socks.clone() }),
            Ok(Some(2))
        );
        for (exempt, is_direct) in
            [("a, .example", true), ("files.example", true), ("*", true), ("ample", false)]
        {
            let found = port(&Proxies { none_for: Some(exempt.into()), ..socks.clone() });
            assert_eq!(found == Ok(None), is_direct, "{exempt}");
        }
        assert_eq!(port(&Proxies::default()), Ok(None));
    }
}
