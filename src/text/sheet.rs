//! A spreadsheet's cells as text, from xlsx or from CSV however it was saved.

use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{DataRef, Reader, Xlsx};

use super::{Message, encoding, say, tidy};

/// Keeps a stray cell far out in a sheet from taking memory.
const MOST_COLUMNS: usize = 200;

pub struct Sheet {
    /// Each row that is not empty, by its number from 1.
    pub rows: BTreeMap<usize, Vec<String>>,
    /// The code page, if it had to be guessed.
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
        Ok(Self { guessed_encoding: decoded.guessed, ..Self::from_text(&decoded.text) })
    }

    /// The first sheet that has anything in it.
    fn from_xlsx(bytes: &[u8]) -> Result<Self, calamine::XlsxError> {
        let (mut book, mut rows) = (Xlsx::new(Cursor::new(bytes))?, BTreeMap::<usize, Vec<String>>::new());
        for name in book.sheet_names() {
            let mut cells = book.worksheet_cells_reader(&name)?;
            while let Some(cell) = cells.next_cell()? {
                let ((row, column), text) = (cell.get_position(), cell_text(cell.get_value()));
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
        Ok(Self { rows, guessed_encoding: None })
    }

    /// The separator is the one that gives most rows the same width. A tab wins a tie, since names hold commas.
    pub fn from_text(text: &str) -> Self {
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
    let reader =
        csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let numbered = reader.into_records().flatten().map(|record| {
        // A record's position is from before the empty lines that precede it.
        let (line, start) =
            record.position().map_or((1, 0), |position| (position.line() as usize, position.byte() as usize));
        let skipped = text.as_bytes()[start..]
            .iter()
            .take_while(|byte| b"\r\n".contains(byte))
            .filter(|byte| **byte == b'\n')
            .count();
        (line + skipped, record.iter().take(MOST_COLUMNS).map(unwrapped).collect::<Vec<_>>())
    });
    numbered.filter(|(_, cells)| cells.iter().any(|cell| !cell.is_empty())).collect()
}

/// Without the `="007"` or `'007` by which people keep a spreadsheet from dropping zeros.
fn unwrapped(cell: &str) -> String {
    let cell = tidy(cell);
    let quoted = cell.strip_prefix('=').unwrap_or(&cell).strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let marked =
        cell.strip_prefix('\'').filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit() || "=+-@".contains(c)));
    quoted.filter(|inside| !inside.contains('"')).or(marked).unwrap_or(&cell).to_owned()
}

fn cell_text(cell: &DataRef) -> String {
    match cell {
        DataRef::String(text) => tidy(text),
        DataRef::SharedString(text) => tidy(text),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        _ => String::new(),
    }
}
