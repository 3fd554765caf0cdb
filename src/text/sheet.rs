//! A spreadsheet's cells as text, from xlsx or from CSV however it was saved.

use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{DataRef, Reader, Style, Xlsx};

use super::{Message, encoding, say, tidy};

/// Keeps a stray cell far out in a sheet from taking memory.
const MOST_COLUMNS: usize = 200;
/// A title and notes may stand above the header.
pub const ROWS_TO_HEADER: usize = 25;

pub struct Sheet {
    /// Each row that is not empty, by its number from 1.
    pub rows: BTreeMap<usize, Vec<String>>,
    /// The code page, if it had to be guessed or does not fit every byte.
    pub guessed_encoding: Option<&'static str>,
}

impl Sheet {
    pub fn read(bytes: &[u8]) -> Result<Self, Message> {
        if bytes.starts_with(b"PK\x03\x04") {
            return Self::from_xlsx(bytes).map_err(|cause| say!("error-sheet", cause = cause.to_string()));
        }
        let decoded = encoding::decode(bytes, None);
        if decoded.text.contains('\0') {
            return Err(say!("error-sheet-kind"));
        }
        let guessed_encoding = decoded.guessed.or(decoded.first_damaged_line.map(|_| "UTF-8"));
        Ok(Self { guessed_encoding, ..Self::from_text(&decoded.text) })
    }

    /// The first sheet that has anything in it.
    fn from_xlsx(bytes: &[u8]) -> Result<Self, calamine::XlsxError> {
        let (mut book, mut rows) = (Xlsx::new(Cursor::new(bytes))?, BTreeMap::<usize, Vec<String>>::new());
        for name in book.sheet_names() {
            let mut cells = book.worksheet_cells_reader(&name)?;
            while let Some((cell, style)) = cells.next_cell_with_style_id()? {
                let ((row, column), text) =
                    (cell.get_position(), cell_text(cell.get_value(), cells.styles().get(style)));
                if !text.is_empty() && (column as usize) < MOST_COLUMNS {
                    let row = rows.entry(row as usize + 1).or_default();
                    row.resize(row.len().max(column as usize + 1), String::new());
                    row[column as usize] = text;
                }
            }
            if !rows.is_empty() {
                break;
            }
        }
        // A workbook's cell cannot slip into another column, so no row is wider than its header.
        let width = rows.values().map(Vec::len).max().unwrap_or(0);
        rows.values_mut().take(ROWS_TO_HEADER).for_each(|row| row.resize(width, String::new()));
        Ok(Self { rows, guessed_encoding: None })
    }

    /// The separator is the one that gives most rows the same width. A tab wins a tie, since names hold commas.
    pub fn from_text(text: &str) -> Self {
        let text = &text.replace("\r\n", "\n");
        let declared = text.strip_prefix("sep=").and_then(|rest| rest.bytes().next()).filter(u8::is_ascii_punctuation);
        let agreement = |rows: &BTreeMap<usize, Vec<String>>| {
            let mut widths = BTreeMap::<usize, usize>::new();
            rows.values().filter(|row| row.len() > 1).for_each(|row| *widths.entry(row.len()).or_default() += 1);
            widths.into_iter().map(|(width, count)| (count, width)).max()
        };
        let separators = declared.map_or(b"|,;\t".to_vec(), |declared| vec![declared]);
        let mut rows =
            separators.into_iter().map(|separator| split(text, separator)).max_by_key(agreement).unwrap_or_default();
        rows.retain(|number, _| declared.is_none() || *number > 1);
        Self { rows, guessed_encoding: None }
    }

    /// With tabs between cells and every row on its own line, so that `from_text` gives it back.
    pub fn to_text(&self) -> String {
        let quoted = |row: &Vec<String>| {
            row.iter().map(|cell| format!("\"{}\"\t", cell.replace('"', "\"\""))).collect::<String>()
        };
        let last = self.rows.keys().next_back().copied().unwrap_or(0);
        (1..=last).map(|number| self.rows.get(&number).map(quoted).unwrap_or_default() + "\n").collect()
    }
}

fn split(text: &str, separator: u8) -> BTreeMap<usize, Vec<String>> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true);
    let cells = |record: csv::StringRecord| record.iter().take(MOST_COLUMNS).map(unwrapped).collect::<Vec<_>>();
    let (mut reader, mut rows, mut start) = (builder.from_reader(text.as_bytes()), Vec::new(), 0);
    while let Some(Ok(record)) = reader.records().next() {
        let end = reader.position().byte() as usize;
        let written = text.get(start..end).unwrap_or_default();
        let source = written.trim_start_matches('\n');
        // An empty line is a row, as in a spreadsheet, and a line break within a cell is not.
        rows.resize(rows.len() + written.len() - source.len(), Vec::new());
        if source.matches('"').count() % 2 == 0 {
            rows.push(cells(record));
        } else {
            // A quote that is never closed must not swallow the rows below.
            let alone = |line: &str| builder.from_reader(line.as_bytes()).into_records().flatten().next();
            rows.extend(source.lines().map(|line| alone(line).map(cells).unwrap_or_default()));
        }
        start = end;
    }
    // A ruled line is as good as empty.
    let has_content = |cell: &String| cell.contains(|c: char| !c.is_ascii_punctuation());
    (1..).zip(rows).filter(|(_, cells)| cells.iter().any(has_content)).collect()
}

/// Without the `="007"` or `'007` by which people keep a spreadsheet from dropping zeros.
fn unwrapped(cell: &str) -> String {
    let cell = visible(cell);
    let quoted = cell.strip_prefix('=').unwrap_or(&cell).strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let marked =
        cell.strip_prefix('\'').filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit() || "=+-@".contains(c)));
    quoted.filter(|inside| !inside.contains('"')).or(marked).unwrap_or(&cell).to_owned()
}

/// Without the marks of direction and the like that cling to copied text, and make another id of the same one.
fn visible(cell: &str) -> String {
    let is_unseen = |c| {
        matches!(c, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' | '\u{feff}')
    };
    tidy(&cell.replace(is_unseen, ""))
}

/// A number in the format `00000` is read as it is shown, with its leading zeros.
fn cell_text(cell: &DataRef, style: Option<&Style>) -> String {
    let format = style.and_then(|style| style.number_format.as_ref()).map(|format| &format.format_code);
    let width = format.filter(|code| code.len() < 256 && code.bytes().all(|byte| byte == b'0')).map_or(0, String::len);
    match cell {
        DataRef::String(text) => visible(text),
        DataRef::SharedString(text) => visible(text),
        DataRef::Int(number) => format!("{number:0width$}"),
        DataRef::Float(number) => format!("{number:0width$}"),
        _ => String::new(),
    }
}
