//! The warnings of what will fail with no internet.

use std::net::TcpListener;

use super::*;

#[test]
fn import_and_check_name_each_file_and_host_and_flash() {
    let structure =
        structure(&[au("a", "https://one.example/a"), au("b", "https://two.example/b"), au("c", "index.html")]);
    let package = zip(&[
        ("cmi5.xml", &*structure),
        ("index.html", r#"<script src="//cdn.example/a.js"></script><a href="https://linked.example/">More</a>"#),
        ("style/main.css", "@font-face { src: url(https://fonts.example/a.woff2) }"),
        ("media/intro.SWF", ""),
    ]);
    let folder = Folder::new();
    let warnings = check(&folder, &package)["warnings"].clone();
    assert_eq!(import(&folder, package, &[])["warnings"], warnings);
    let expected: [&[_]; 5] = [
        &["one.example"],
        &["two.example"],
        &["index.html", "cdn.example"],
        &["style/main.css", "fonts.example"],
        &["Flash", "media/intro.SWF"],
    ];
    assert_eq!(items(&warnings).len(), expected.len(), "{warnings}");
    items(&warnings).iter().zip(expected).for_each(|(warning, words)| assert_mentions(warning, words));
    assert!(!warnings.to_string().contains("linked.example"));
}

#[test]
fn no_address_in_a_package_is_requested_and_no_entity_is_expanded() {
    let (folder, listener) = (Folder::new(), TcpListener::bind("127.0.0.1:0").unwrap());
    let (url, private) = (format!("http://{}/", listener.local_addr().unwrap()), folder.write("own.txt", "private"));
    let doctype = format!(r#"<!DOCTYPE tincan SYSTEM "{url}" [<!ENTITY e SYSTEM "file://{}">]>"#, private.display());
    let (descriptor, page) = (doctype + &tincan(ID, "Knots &e;", &url), format!("<img src='{url}a.png'>"));
    assert_eq!(import(&folder, zip(&[("tincan.xml", descriptor), ("a.html", page)]), &[])["title"], "Knots &e;");
    listener.set_nonblocking(true).unwrap();
    assert!(listener.accept().is_err());
}
