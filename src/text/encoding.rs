//! Bytes to text, however the file was saved.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

pub struct Decoded {
    /// With `\n` for every line end, and no byte-order mark.
    pub text: String,
    /// The code page's name, if nothing in the file named it.
    pub guessed: Option<&'static str>,
    /// The first line with bytes that mean nothing in the encoding. They are read as U+FFFD.
    pub first_damaged_line: Option<usize>,
}

/// Editors change a file's encoding and leave its declaration alone, so the bytes outrank `declared`.
pub fn decode(bytes: &[u8], declared: Option<&str>) -> Decoded {
    let declared = declared.and_then(|label| Encoding::for_label(label.as_bytes()));
    let known = evident(bytes).or(declared.filter(|encoding| ![UTF_8, UTF_16LE, UTF_16BE].contains(encoding)));
    let known = known.or_else(|| is_mostly_utf8(bytes).then_some(UTF_8));
    let encoding = known.unwrap_or_else(|| guess(bytes));
    let (text, _, is_damaged) = encoding.decode(bytes);
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']).to_owned();
    let damaged =
        is_damaged.then(|| text.lines().position(|line| line.contains(char::REPLACEMENT_CHARACTER))).flatten();
    Decoded {
        text,
        guessed: known.is_none().then(|| encoding.name()),
        first_damaged_line: damaged.map(|index| index + 1),
    }
}

/// One pasted byte must not turn every other accent into two wrong letters. Text in a code page is
/// valid UTF-8 only here and there, by chance.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let valid = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii()).count();
    valid > 2 * bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}

/// A unit's message, whose line ends and edges are its own business: UTF-8, or else Latin-1 (CMI001 9).
pub fn decode_message(bytes: &[u8]) -> String {
    let encoding = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    encoding
        .unwrap_or(if str::from_utf8(bytes).is_ok() { UTF_8 } else { encoding_rs::WINDOWS_1252 })
        .decode(bytes)
        .0
        .into_owned()
}

fn evident(bytes: &[u8]) -> Option<&'static Encoding> {
    match (Encoding::for_bom(bytes), bytes) {
        (Some((encoding, _)), _) => Some(encoding),
        (None, [1..=255, 0, 1..=255, 0, ..]) => Some(UTF_16LE),
        (None, [0, 1..=255, 0, 1..=255, ..]) => Some(UTF_16BE),
        _ => str::from_utf8(bytes).is_ok().then_some(UTF_8),
    }
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, Utf8Detection::Deny)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let text = "<a>Sécurité\nà bord</a>";
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect();
        let legacy = encoding_rs::WINDOWS_1252.encode(text).0;
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        for (bytes, declared) in [
            (&little[..], None),
            (&big, None),
            (&legacy, Some("ISO-8859-1")),
            (windows.as_bytes(), None),
            (text.as_bytes(), Some("utf-16")),
        ] {
            let decoded = decode(bytes, declared);
            assert_eq!((decoded.text.as_str(), decoded.guessed), (text, None));
        }
        assert_eq!(decode(&legacy, Some("utf-8")).guessed, Some("windows-1252"));
    }

    #[test]
    fn a_stray_byte_spoils_only_itself() {
        let decoded = decode(&["Sécurité à bord\n".as_bytes(), b"l\x92eau"].concat(), None);
        assert_eq!((decoded.text.as_str(), decoded.first_damaged_line), ("Sécurité à bord\nl\u{fffd}eau", Some(2)));
        let chinese = "船上安全与急救的基础课程";
        assert_eq!(decode(&encoding_rs::GBK.encode(chinese).0, None).text, chinese);
    }
}
