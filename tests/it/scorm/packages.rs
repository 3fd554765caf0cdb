//! Small packages.

use crate::support::zip;

pub const V12: &str = r#"xmlns="http://www.imsproject.org/xsd/imscp_rootv1p1p2"
    xmlns:adlcp="http://www.adlnet.org/xsd/adlcp_rootv1p2""#;
pub const V2004: &str = r#"xmlns="http://www.imsglobal.org/xsd/imscp_v1p1"
    xmlns:adlcp="http://www.adlnet.org/xsd/adlcp_v1p3" xmlns:imsss="http://www.imsglobal.org/xsd/imsss""#;

/// Items may refer to the resources `sco` and `asset`.
pub fn manifest(namespaces: &str, items: &str) -> String {
    format!(
        r#"<manifest identifier="pumps" {namespaces}>
        <organizations default="main"><organization identifier="main"><title>Pumps</title>{items}</organization></organizations>
        <resources>
            <resource identifier="sco" adlcp:scormtype="sco" href="a.html"/>
            <resource identifier="asset" adlcp:scormtype="asset" href="b.html"/>
        </resources>
        </manifest>"#
    )
}

/// An item that launches `sco`, and is titled with its id.
pub fn sco(id: &str, inside: &str) -> String {
    format!(r#"<item identifier="{id}" identifierref="sco"><title>{id}</title>{inside}</item>"#)
}

pub fn package(manifest: impl AsRef<[u8]>) -> Vec<u8> {
    let pages = ["a.html", "b.html", "x/y/z/My page.html"].map(|path| (path, &b"<p>Hello"[..]));
    zip(&[&[("imsmanifest.xml", manifest.as_ref())], &pages[..]].concat())
}
