//! What needs a handler that the product does not have. The guard's other tests drive the binary.

use std::sync::Arc;

use super::{Listeners, Request, Response, Server};

#[test]
fn a_panic_fails_its_own_request_only() {
    let folder = tempfile::tempdir().unwrap();
    let listeners = Listeners::bind("127.0.0.1:0".parse().unwrap(), None).unwrap();
    let address = listeners.app;
    let handler =
        |request: &mut Request| if request.path == "/panic" { panic!("on purpose") } else { Response::empty(204) };
    let server = Server::start(listeners, folder.path().to_owned(), Arc::new(handler)).unwrap();
    let agent = ureq::Agent::config_builder().http_status_as_error(false).proxy(None).build().new_agent();
    let status = |path| agent.get(format!("http://{address}{path}")).call().unwrap().status().as_u16();
    for _ in 0..100 {
        assert_eq!((status("/panic"), status("/")), (500, 204));
    }
    server.stop();
}
