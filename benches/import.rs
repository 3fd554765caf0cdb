//! Times `kitbag course import` on courses of 10,000 units: `cargo bench --bench import`.
//!
//! Each run is a new process on a new data folder, and ends once the course is on disk.

use std::error::Error;
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use zip::{ZipWriter, write::SimpleFileOptions};

const BLOCKS: usize = 100;
const UNITS_IN_BLOCK: usize = 100;
const UNITS: usize = BLOCKS * UNITS_IN_BLOCK;
const RUNS: usize = 5;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    // The system's own temporary folder may be in memory, where a sync costs nothing.
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    let [bare, shared, separate] = ["bare.xml", "shared.zip", "separate.zip"].map(|name| folder.path().join(name));
    fs::write(&bare, structure(|unit| format!("https://content.example/{unit}.html")))?;
    write_zip(&shared, &structure(|unit| format!("0.html?unit={unit}")), 1)?;
    write_zip(&separate, &structure(|unit| format!("{unit}.html")), UNITS)?;

    println!("{UNITS} units, seconds over {RUNS} runs");
    for (name, package) in [("Bare XML", bare), ("Zip, one page for all", shared), ("Zip, a page for each", separate)] {
        let mut seconds = (0..RUNS).map(|_| time_import(&package, folder.path())).collect::<Result<Vec<_>>>()?;
        seconds.sort_by(f64::total_cmp);
        println!("{name:22} median {:.2}, from {:.2} to {:.2}", seconds[RUNS / 2], seconds[0], seconds[RUNS - 1]);
    }
    Ok(())
}

fn time_import(package: &Path, parent: &Path) -> Result<f64> {
    // Kept until the end, so that removing it does not load the disk during the next run.
    let data = tempfile::tempdir_in(parent)?.keep();
    let mut command = Command::new(std::env::var_os("KITBAG_BINARY").unwrap_or(env!("CARGO_BIN_EXE_kitbag").into()));
    command.arg("--data").arg(data).args(["--json", "course", "import"]).arg(package);
    let start = Instant::now();
    let output = command.output()?;
    let seconds = start.elapsed().as_secs_f64();
    let course: serde_json::Value = serde_json::from_slice(&output.stdout)?;
    let is_whole = course["units"].as_array().is_some_and(|units| units.len() == UNITS);
    if is_whole { Ok(seconds) } else { Err(String::from_utf8_lossy(&output.stderr).into()) }
}

fn structure(url: impl Fn(usize) -> String) -> String {
    let element = |name: &str, number: usize, attributes: &str, inside: &str| {
        let text = format!("<langstring lang='en-US'>The {name} with the number {number}</langstring>");
        let start = format!("<{name} id='https://example.org/{name}/{number}'{attributes}>");
        format!("{start}<title>{text}</title><description>{text}</description>{inside}</{name}>\n")
    };
    let unit =
        |number| element("au", number, " moveOn='Passed' masteryScore='0.8'", &format!("<url>{}</url>", url(number)));
    let units = |block: usize| (block * UNITS_IN_BLOCK..).take(UNITS_IN_BLOCK).map(unit).collect::<String>();
    let blocks: String = (0..BLOCKS).map(|block| element("block", block, "", &units(block))).collect();
    let namespace = "https://w3id.org/xapi/profiles/cmi5/v1/CourseStructure.xsd";
    format!("<courseStructure xmlns='{namespace}'>{}{blocks}</courseStructure>", element("course", 1, "", ""))
}

fn write_zip(path: &Path, structure: &str, pages: usize) -> Result<()> {
    let mut zip = ZipWriter::new(File::create(path)?);
    zip.start_file("cmi5.xml", SimpleFileOptions::default())?;
    zip.write_all(structure.as_bytes())?;
    for page in 0..pages {
        zip.start_file(format!("{page}.html"), SimpleFileOptions::default())?;
        write!(zip, "<h1>Page {page}</h1>{}", "<p>A line of the lesson.</p>".repeat(70))?;
    }
    Ok(zip.finish().map(drop)?)
}
