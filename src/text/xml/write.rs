//! Writes a tree so that reading it gives the same tree.

use quick_xml::escape::escape;

use super::{Element, Node};

const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";

/// XML 1.0 §2.2.
pub fn is_xml_character(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..)
}

/// Elements of the root's namespace are indented. Others are written as they are, since their
/// white space may have meaning.
pub fn document(root: &Element) -> String {
    let mut out = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    write_element(&mut out, root, "", Some(0));
    out + "\n"
}

pub(super) fn inner(element: &Element) -> String {
    let mut out = String::new();
    write_children(&mut out, element, None);
    out
}

fn write_element(out: &mut String, element: &Element, default_namespace: &str, indent: Option<usize>) {
    *out += &format!("<{}", element.name);
    if element.namespace != default_namespace {
        write_attribute(out, "xmlns", &element.namespace);
    }
    for (index, attribute) in element.attributes.iter().enumerate() {
        let name = match attribute.namespace.as_str() {
            "" => attribute.name.clone(),
            XML_NAMESPACE => format!("xml:{}", attribute.name),
            namespace => {
                write_attribute(out, &format!("xmlns:n{index}"), namespace);
                format!("n{index}:{}", attribute.name)
            }
        };
        write_attribute(out, &name, &attribute.value);
    }
    if element.children.is_empty() {
        return out.push_str("/>");
    }
    out.push('>');
    write_children(out, element, indent);
    *out += &format!("</{}>", element.name);
}

fn write_children(out: &mut String, parent: &Element, indent: Option<usize>) {
    let indent = indent.filter(|_| parent.elements().count() == parent.children.len());
    let new_line =
        |out: &mut String, depth: Option<usize>| out.extend(depth.map(|depth| format!("\n{}", "  ".repeat(depth))));
    for node in &parent.children {
        match node {
            Node::Text(text) => out.push_str(&escaped(text)),
            Node::Element(child) => {
                let deeper = indent.map(|depth| depth + 1);
                new_line(out, deeper);
                write_element(out, child, &parent.namespace, deeper.filter(|_| child.namespace == parent.namespace));
            }
        }
    }
    new_line(out, indent);
}

fn write_attribute(out: &mut String, name: &str, value: &str) {
    // A parser turns white space in an attribute into spaces (XML 1.0 §3.3.3).
    *out += &format!(" {name}=\"{}\"", escaped(value).replace('\n', "&#10;").replace('\t', "&#9;"));
}

fn escaped(text: &str) -> String {
    escape(text).replace('\r', "&#13;")
}
