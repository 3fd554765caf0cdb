//! The data types of chapter 9, as files and messages spell them.

use crate::course::Score;
use crate::xapi::scalar::parse_duration;

/// 9999:59:59.99, the most that a timespan can say.
const LONGEST_MILLIS: i64 = 35_999_999_990;

pub fn decimal(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

/// `HH:MM:SS.ss`, with any number of digits in each part; or SCORM 2004's ISO 8601 duration.
pub fn millis(text: &str) -> Option<i64> {
    let parts = text.split(':').map(|part| decimal(part).filter(|_| !part.contains(['-', 'e', 'E'])));
    let total = match parts.collect::<Option<Vec<_>>>().as_deref() {
        Some([hours, minutes, seconds]) => Some((((hours * 60.0 + minutes) * 60.0 + seconds) * 1000.0).round() as i64),
        _ => parse_duration(text.trim()),
    };
    total.map(|millis| millis.min(LONGEST_MILLIS))
}

pub fn timespan(millis: i64) -> String {
    let hundredths = millis.clamp(0, LONGEST_MILLIS) / 10;
    let (seconds, fraction) = (hundredths / 100, hundredths % 100);
    let whole = format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    if fraction == 0 { whole } else { format!("{whole}.{fraction:02}") }
}

/// `raw[,max[,min]]` (2.1.10), or blank. Of several tries' scores, the first is the latest.
pub fn score(text: &str) -> Option<Score> {
    let part = |part: &str| if part.trim().is_empty() { Some(None) } else { decimal(part).map(Some) };
    let parts = text.split(';').next()?.split(',').map(part).collect::<Option<Vec<_>>>()?;
    let nth = |index: usize| parts.get(index).copied().flatten();
    (parts.len() <= 3).then(|| Score { raw: nth(0), max: nth(1), min: nth(2), scaled: None })
}

pub fn score_text(score: Score) -> String {
    let parts = [score.raw, score.max, score.min].into_iter().map_while(|part| part.map(|number| number.to_string()));
    parts.collect::<Vec<_>>().join(",")
}

/// Fills in `scaled`. The range is the score's own, or up to the unit's maximum, or up to 100 (3.4.9).
pub fn with_scale(score: Score, unit_max: Option<f64>) -> Score {
    let (min, max) = (score.min.unwrap_or(0.0), score.max.filter(|max| *max > 0.0).or(unit_max).unwrap_or(100.0));
    let derived = score.raw.filter(|_| max > min).map(|raw| (raw - min) / (max - min));
    Score {
        scaled: score.scaled.or(derived).filter(|scaled| scaled.is_finite()).map(|scaled| scaled.clamp(-1.0, 1.0)),
        ..score
    }
}

/// The one of `words` that has the same first letter, in any case.
pub fn word<'a>(text: &str, words: &[&'a str]) -> Option<&'a str> {
    let initial = text.trim().chars().next()?.to_ascii_lowercase();
    words.iter().copied().find(|word| word.starts_with(initial))
}

/// 2.9.4, as the API spells it. A lone `Exit` has no message.
pub fn time_limit_action(text: &str) -> Option<String> {
    let (action, message) = text.split_once(',').unwrap_or((text, "n"));
    Some(format!("{},{}", word(action, &["exit", "continue"])?, word(message, &["message", "no message"])?))
}
