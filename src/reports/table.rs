//! A report as a file for a spreadsheet, in which users' text is never a formula.

use rust_xlsxwriter::{Format as Style, Workbook, XlsxError};
use serde_json::{Map, Value};

use crate::course::named_enum;
use crate::error::{Error, Result};

/// The most that a cell of xlsx holds.
const LONGEST_CELL: usize = 32_767;

named_enum! {
    Format {
        Csv = "csv",
        Xlsx = "xlsx",
    }
}

impl Format {
    pub fn media_type(self) -> &'static str {
        match self {
            Self::Csv => "text/csv; charset=utf-8",
            Self::Xlsx => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        }
    }
}

/// Text, a number, or null for an empty one.
pub type Cell = Value;

/// Its headings are fixed, so that scripts can rely on them.
pub struct Table {
    pub headings: &'static [&'static str],
    pub rows: Vec<Vec<Cell>>,
}

impl Table {
    pub fn to_json(&self) -> Value {
        let object = |row: &Vec<Cell>| {
            self.headings.iter().map(|heading| (*heading).to_owned()).zip(row.iter().cloned()).collect::<Map<_, _>>()
        };
        self.rows.iter().map(object).collect()
    }

    pub fn write(&self, format: Format) -> Result<Vec<u8>> {
        match format {
            Format::Csv => self.csv().map_err(Error::failed),
            Format::Xlsx => self.xlsx().map_err(Error::failed),
        }
    }

    /// Excel reads UTF-8 only after a byte-order mark.
    fn csv(&self) -> csv::Result<Vec<u8>> {
        let mut writer =
            csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer("\u{feff}".as_bytes().to_vec());
        writer.write_record(self.headings)?;
        self.rows.iter().try_for_each(|row| writer.write_record(row.iter().map(csv_field)))?;
        writer.into_inner().map_err(|error| error.into_error().into())
    }

    fn xlsx(&self) -> Result<Vec<u8>, XlsxError> {
        let mut book = Workbook::new();
        let sheet = book.add_worksheet();
        for (column, heading) in (0..).zip(self.headings) {
            sheet.write_string_with_format(0, column, *heading, &Style::new().set_bold())?;
        }
        for (row, cells) in (1..).zip(&self.rows) {
            for (column, cell) in (0..).zip(cells) {
                if let Some(number) = cell.as_f64() {
                    sheet.write_number(row, column, number)?;
                } else if let Some(text) = cell.as_str() {
                    sheet.write_string(row, column, &text[..text.floor_char_boundary(LONGEST_CELL)])?;
                }
            }
        }
        sheet.set_freeze_panes(1, 0)?.autofit();
        book.save_to_buffer()
    }
}

/// Where the separator is a semicolon, a spreadsheet starts a new cell after one, even between quotes.
fn csv_field(cell: &Cell) -> String {
    let guard = |piece: &str| {
        format!(
            "{}{piece}",
            if piece.trim_start().trim_start_matches('"').starts_with(['=', '+', '-', '@']) { "'" } else { "" }
        )
    };
    match cell {
        Value::String(text) => text.split_inclusive([';', '\t', '\n', '\r']).map(guard).collect(),
        Value::Null => String::new(),
        other => other.to_string(),
    }
}
