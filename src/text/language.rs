//! Language tags (RFC 5646), and the choice among them.

use language_tags::LanguageTag;

pub fn is_tag(text: &str) -> bool {
    LanguageTag::parse(text).is_ok()
}

/// The languages of an `Accept-Language` header or a comma-separated list, best first.
pub fn preferences(header: &str) -> Vec<String> {
    let weigh = |entry: &str| {
        let (tag, weight) = entry.split_once(';').unwrap_or((entry, "q=1"));
        let weight = weight.trim().strip_prefix("q=")?.parse::<f32>().ok()?;
        (weight > 0.0 && !tag.trim().is_empty()).then(|| (tag.trim().to_owned(), weight))
    };
    let mut weighted: Vec<_> = header.split(',').take(32).filter_map(weigh).collect();
    weighted.sort_by(|a, b| b.1.total_cmp(&a.1));
    weighted.into_iter().map(|(tag, _)| tag).collect()
}

/// Which of `offered` suits someone who reads `wanted`: for each wish in turn the same tag, then a
/// narrower one (RFC 2616 §14.4), then any of the same language.
pub fn best(offered: &[&str], wanted: &[String]) -> Option<usize> {
    let primary = |tag: &str| tag.split('-').next().unwrap_or_default().to_ascii_lowercase();
    wanted.iter().find_map(|wish| {
        let narrower = format!("{}-", wish.to_ascii_lowercase());
        let find = |suits: &dyn Fn(&str) -> bool| offered.iter().position(|tag| suits(tag));
        find(&|tag| tag.eq_ignore_ascii_case(wish))
            .or_else(|| find(&|tag| tag.to_ascii_lowercase().starts_with(&narrower)))
            .or_else(|| find(&|tag| primary(tag) == primary(wish)))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_best_language_follows_weights_then_nearness() {
        let offered = ["en-US", "fr-CA", "fr-FR", "zh-Hant-TW"];
        let pick = |header| best(&offered, &preferences(header)).map(|index| offered[index]);
        assert_eq!(pick("en;q=0.5, FR-fr"), Some("fr-FR"));
        assert_eq!(pick("fr-BE, en"), Some("fr-CA"));
        assert_eq!(pick("zh-Hant"), Some("zh-Hant-TW"));
        assert_eq!(pick("fr;q=0, de"), None);
    }
}
