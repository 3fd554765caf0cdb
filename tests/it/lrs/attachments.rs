//! Attachments, in multipart bodies both ways (Data 2.4.11, Communication 1.5.2).

use sha2::{Digest, Sha256, Sha384, Sha512};

use super::*;

pub const MULTIPART: &str = "multipart/mixed; boundary=\"a'()+_,-./:=?z\"";
const DELIMITER: &str = "--a'()+_,-./:=?z";

pub fn sha256(content: &[u8]) -> String {
    hex::encode(Sha256::digest(content))
}

pub fn describe(content: &[u8]) -> Value {
    json!({
        "usageType": iri("evidence"),
        "display": {"en": "Evidence"},
        "contentType": "application/octet-stream",
        "length": content.len(),
        "sha2": sha256(content),
    })
}

pub fn carrying(content: &[u8]) -> Value {
    statement().with("/attachments", json!([describe(content)]))
}

/// A part's headers and content.
pub type Part = (String, Vec<u8>);

pub fn json_part(statements: &Value) -> Part {
    ("Content-Type: application/json".into(), statements.to_string().into())
}

pub fn part(content: &[u8]) -> Part {
    part_named(&sha256(content), content)
}

fn part_named(hash: &str, content: &[u8]) -> Part {
    let headers =
        "Content-Type: application/octet-stream\r\nContent-Transfer-Encoding: binary\r\nX-Experience-API-Hash";
    (format!("{headers}: {hash}"), content.into())
}

pub fn multipart(parts: &[Part]) -> Vec<u8> {
    let each = parts
        .iter()
        .map(|(head, content)| [format!("{DELIMITER}\r\n{head}\r\n\r\n").as_bytes(), content, b"\r\n"].concat());
    each.chain([format!("{DELIMITER}--\r\n").into()]).collect::<Vec<_>>().concat()
}

pub fn post_parts(server: &Server, parts: &[Part]) -> Request {
    server.xapi("POST", "/statements").body(MULTIPART, multipart(parts))
}

/// The JSON of a multipart answer, and the parts after it.
pub fn split(response: &Response) -> (Value, Vec<Part>) {
    let boundary = response.header("Content-Type").strip_prefix("multipart/mixed; boundary=").unwrap();
    let (body, delimiter) = ([b"\r\n", &response.bytes[..]].concat(), format!("\r\n--{boundary}"));
    let starts: Vec<_> = memchr::memmem::find_iter(&body, &delimiter).collect();
    assert!(body.ends_with(format!("{delimiter}--\r\n").as_bytes()));
    let mut parts = starts.windows(2).map(|edges| {
        let part = &body[edges[0] + delimiter.len() + 2..edges[1]];
        let end = memchr::memmem::find(part, b"\r\n\r\n").unwrap();
        (String::from_utf8(part[..end].into()).unwrap(), part[end + 4..].to_vec())
    });
    let (head, json) = parts.next().unwrap();
    assert_eq!(head, "Content-Type: application/json");
    (serde_json::from_slice(&json).unwrap(), parts.collect())
}

/// How many files hold attachments, whether kept or on their way in.
pub fn files_held(server: &Server) -> usize {
    let entries = ["attachments", "tmp"].map(|folder| walkdir::WalkDir::new(server.folder.data().join(folder)));
    let files = entries.into_iter().flatten().flatten().filter(|entry| entry.file_type().is_file());
    files.filter(|file| !["lock", "claim"].contains(&file.file_name().to_str().unwrap())).count()
}

#[test]
fn an_attachment_comes_back_byte_for_byte_when_asked_for() {
    let mut server = Server::start();
    let content: Vec<u8> = (0..=255).cycle().take(200_000).chain(*b"\r\n--a'()\r\n").collect();
    let sent = carrying(&content);
    let body = multipart(&[json_part(&sent), part(&content)]);
    server.xapi("PUT", "/statements").query("statementId", text(&sent["id"])).body(MULTIPART, body).expect(204);
    server.restart();

    let (returned, parts) = split(&get(&server, &sent).query("attachments", true).expect(200));
    assert_eq!(returned["attachments"], sent["attachments"]);
    assert!(parts == [part(&content)]);
    let without = get(&server, &sent).query("attachments", false).expect(200);
    assert_eq!((without.header("Content-Type"), without.json()), ("application/json", returned));
}

#[test]
fn content_that_statements_share_is_sent_stored_and_returned_once() {
    let server = Server::start();
    let nested = statement().with("/object", sub_statement(carrying(b"")));
    let batch = json!([carrying(b"photo"), carrying(b"photo"), nested]);
    post_parts(&server, &[json_part(&batch), part(b""), part(b"photo")]).expect(200);
    post_parts(&server, &[json_part(&carrying(b"photo")), part(b"photo"), part(b"photo")]).expect(200);

    let request = server.xapi("GET", "/statements").query("attachments", true).query("ascending", true);
    let (page, parts) = split(&request.expect(200));
    assert_eq!((page_ids(&page).len(), parts), (4, vec![part(b"photo"), part(b"")]));
    assert_eq!(files_held(&server), 2);
}

#[test]
fn any_sha_2_in_either_case_names_an_attachment() {
    let server = Server::start();
    for hash in [hex::encode(Sha384::digest("a")), hex::encode(Sha512::digest("a")), sha256(b"a").to_uppercase()] {
        let sent = carrying(b"a").with("/attachments/0/sha2", json!(hash));
        post_parts(&server, &[json_part(&sent), part_named(&hash, b"a")]).expect(200);
        let (_, parts) = split(&get(&server, &sent).query("attachments", true).expect(200));
        // A client finds the part by the hash that the statement gives.
        assert_eq!(parts, [part_named(&hash, b"a")]);
    }
}

#[test]
fn a_multipart_body_need_hold_no_attachment() {
    let server = Server::start();
    let linked = carrying(b"elsewhere").with("/attachments/0/fileUrl", json!(iri("photo")));
    post_parts(&server, &[json_part(&json!([statement(), linked]))]).expect(200);
    let (page, parts) = split(&server.xapi("GET", "/statements").query("attachments", true).expect(200));
    assert_eq!((page_ids(&page).len(), parts), (2, vec![]));
}

#[test]
fn a_faulty_multipart_body_is_refused_and_leaves_nothing_behind() {
    let server = Server::start();
    let (first, photo) = (json_part(&carrying(b"photo")), part(b"photo"));
    let reworded = |from, to| (photo.0.replace(from, to), photo.1.clone());
    for parts in [
        vec![],
        vec![first.clone()],
        vec![photo.clone(), first.clone()],
        vec![("Content-Type: text/plain".into(), first.1.clone()), photo.clone()],
        vec![first.clone(), json_part(&statement()), photo.clone()],
        vec![first.clone(), photo.clone(), part(b"unasked")],
        vec![first.clone(), part_named(&sha256(b"photo"), b"forged")],
        vec![first.clone(), reworded("X-Experience-API-Hash", "X-Other")],
        vec![first.clone(), reworded("binary", "base64")],
        vec![json_part(&json!([carrying(b"photo"), carrying(b"missing")])), photo.clone()],
    ] {
        assert_eq!(post_parts(&server, &parts).send().status, 400, "{}", String::from_utf8_lossy(&multipart(&parts)));
    }
    let whole = multipart(&[first, photo]);
    for (content_type, body) in [
        (MULTIPART, &whole[..whole.len() - 10]),
        ("multipart/mixed", &whole),
        ("multipart/mixed; boundary=other", &whole),
        (&MULTIPART.replace("mixed", "form-data"), &whole),
        ("application/json", &whole),
    ] {
        server.xapi("POST", "/statements").body(content_type, body).expect(400);
    }
    post(&server, &carrying(b"photo")).expect(400);
    assert_finds(&server, &[], &[]);
    assert_eq!(files_held(&server), 0);
}

#[test]
fn the_attachments_of_a_conflicting_statement_are_not_kept() {
    let server = Server::start();
    let known = says("ben", "drew", "chart");
    store(&server, &[&known]);
    post_parts(&server, &[json_part(&carrying(b"photo").with("/id", known["id"].clone())), part(b"photo")]).expect(409);
    assert_eq!(files_held(&server), 0);
}
