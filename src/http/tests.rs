//! What needs a socket's options, or a handler that the product does not have.
//! The guard's other tests drive the binary.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::Arc;

use super::connections::Connections;
use super::engine::Engine;
use super::{Listeners, Port, Request, Response, Server, relay};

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

/// With Nagle's algorithm, the second piece of an answer waits for the client's delayed acknowledgement.
#[test]
fn a_client_is_answered_without_nagle_s_algorithm_and_under_time_outs() {
    let folder = tempfile::tempdir().unwrap();
    let engine = Engine::start(folder.path().to_owned(), [1, 2], Arc::new(|_| Response::empty(204))).unwrap();
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let mut browser = TcpStream::connect(listener.local_addr().unwrap()).unwrap();
    let (stream, peer) = listener.accept().unwrap();
    assert!(!stream.nodelay().unwrap());
    let client = Arc::new(Connections::within_descriptor_limit()).admit(stream).unwrap();

    browser.write_all(b"GET / HTTP/1.1\r\nConnection: close\r\n\r\n").unwrap();
    relay::serve(&client, peer.ip(), Port::App, &engine);
    let mut status_line = [0; 12];
    browser.read_exact(&mut status_line).unwrap();
    assert_eq!(&status_line, b"HTTP/1.1 204");
    assert!(client.stream.nodelay().unwrap());
    assert!(client.stream.read_timeout().unwrap().is_some() && client.stream.write_timeout().unwrap().is_some());
}

/// As on Windows, on a FAT stick, or in a folder whose path is too long for a socket.
#[test]
fn the_engine_falls_back_to_loopback_where_it_can_have_no_socket_file() {
    let folder = tempfile::tempdir().unwrap();
    let listeners = Listeners::bind("127.0.0.1:0".parse().unwrap(), None).unwrap();
    let mut browser = TcpStream::connect(listeners.app).unwrap();
    let handler = Arc::new(|_: &mut Request| Response::bytes("text/plain", "answered"));
    let server = Server::start(listeners, folder.path().join("absent"), handler).unwrap();
    browser.write_all(b"GET / HTTP/1.0\r\n\r\n").unwrap();
    assert!(std::io::read_to_string(browser).unwrap().ends_with("answered"));
    server.stop();
}
