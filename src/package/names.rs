//! File names that a zip holds in an old code page, without saying which.

use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, IBM866, SHIFT_JIS};
use encoding_rs::{WINDOWS_874, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1253, WINDOWS_1254};
use encoding_rs::{WINDOWS_1255, WINDOWS_1256};
use percent_encoding::percent_decode_str;

use crate::text::file_key;

/// Enough names to tell one code page from another.
const SAMPLE: usize = 40;

/// The upper halves of DOS's code pages 437, 850 and 852, which Windows still zips in.
const DOS: [&str; 3] = [
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
     └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}",
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐\
     └┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u{ad}±‗¾¶§÷¸°¨·¹³²■\u{a0}",
    "ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×čáíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐\
     └┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀ÓßÔŃńňŠšŔÚŕŰýÝţ´\u{ad}˝˛ˇ˘§÷¸°¨˙űŘř■\u{a0}",
];
const OTHERS: [&Encoding; 13] = [
    WINDOWS_1252,
    IBM866,
    SHIFT_JIS,
    GBK,
    BIG5,
    EUC_KR,
    WINDOWS_1250,
    WINDOWS_1251,
    WINDOWS_1253,
    WINDOWS_1254,
    WINDOWS_1255,
    WINDOWS_1256,
    WINDOWS_874,
];

#[derive(Clone, Copy)]
pub enum CodePage {
    Dos(&'static str),
    Other(&'static Encoding),
}

impl CodePage {
    /// The one in which most of `names` stand in `text`, the package's own descriptors and pages. Failing
    /// that it is 437, as the zip format says (APPNOTE D.1).
    pub fn of(names: &[Vec<u8>], text: &str) -> Self {
        let text = file_key(&percent_decode_str(text).decode_utf8_lossy());
        let mentions = |page: &Self| {
            let legacy = names.iter().filter(|name| str::from_utf8(name).is_err());
            let decoded = legacy.take(SAMPLE).map(|name| file_key(&page.decode(name)));
            let is_mentioned = |part: &&str| !part.is_ascii() && text.contains(*part);
            decoded.map(|name| name.split(['/', '\\']).filter(is_mentioned).map(str::len).sum::<usize>()).sum::<usize>()
        };
        let all = DOS.map(Self::Dos).into_iter().chain(OTHERS.map(Self::Other));
        all.rev().max_by_key(mentions).unwrap_or(Self::Dos(DOS[0]))
    }

    /// macOS and Linux write UTF-8 without saying so.
    pub fn decode(self, name: &[u8]) -> String {
        match (str::from_utf8(name), self) {
            (Ok(name), _) => name.to_owned(),
            (_, Self::Other(encoding)) => encoding.decode_without_bom_handling(name).0.into_owned(),
            (_, Self::Dos(upper)) => {
                let high = |byte: u8| upper.chars().nth(byte.checked_sub(0x80)?.into());
                name.iter().map(|byte| high(*byte).unwrap_or(char::from(*byte))).collect()
            }
        }
    }
}
