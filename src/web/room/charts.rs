//! Charts as inline SVG. Each repeats figures that stand beside it in words, or carries them in its label.

use maud::{Markup, html};

/// One bar, cut into parts: each a count and its class.
pub fn bar(parts: &[(usize, &str)], total: usize) -> Markup {
    let starts = parts.iter().scan(0, |start, (count, _)| Some(std::mem::replace(start, *start + count)));
    html! {
        svg.bar-chart aria-hidden="true" viewBox={ "0 0 " (total.max(1)) " 1" } preserveAspectRatio="none" {
            @for ((count, class), start) in parts.iter().zip(starts) { rect class=(class) x=(start) width=(count) height="1" {} }
        }
    }
}

/// How many scores fall in each tenth of the range.
pub fn histogram(counts: &[usize; 10], label: &str) -> Markup {
    let (tallest, floor) = (counts.iter().max().copied().unwrap_or(0).max(1), 95);
    let spoken = (0..)
        .zip(counts)
        .filter(|(_, count)| **count > 0)
        .map(|(tenth, count)| format!("{}–{}%: {count}", tenth * 10, tenth * 10 + 10));
    html! {
        svg.histogram role="img" aria-label={ (label) ": " (spoken.collect::<Vec<_>>().join(", ")) } viewBox="0 0 330 115" direction="ltr" {
            @for (tenth, count) in (0_usize..).zip(counts).filter(|(_, count)| **count > 0) {
                @let height = (78 * count / tallest).max(1);
                rect.good x=(16 + tenth * 30) y=(floor - height) width="28" height=(height) rx="2" {}
                text x=(30 + tenth * 30) y=(floor - height - 4) { (count) }
            }
            line x1="15" x2="315" y1=(floor) y2=(floor) {}
            @for fifth in 0..=5 { text x=(15 + fifth * 60) y="110" { (fifth * 20) "%" } }
        }
    }
}
