//! Numbers and lists as they are written in a sentence.

/// `value` to `digits` significant figures, with no trailing zeros. Whole digits are never dropped.
pub(crate) fn figures(value: f64, digits: usize) -> String {
    if value == 0.0 {
        return "0".into();
    }
    if !value.is_finite() {
        return value.to_string();
    }
    let exponent = value.abs().log10().floor() as i32;
    if !(-5..12).contains(&exponent) {
        let text = format!("{value:.*e}", digits - 1);
        let (mantissa, power) = text.split_once('e').unwrap_or((&text, "0"));
        return format!("{}e{power}", without_trailing_zeros(mantissa));
    }
    let decimals = (digits as i32 - 1 - exponent).max(0) as usize;
    without_trailing_zeros(&format!("{value:.decimals$}")).into()
}

/// `value` to the four significant figures that suit most engineering quantities.
pub(crate) fn number(value: f64) -> String {
    figures(value, 4)
}

fn without_trailing_zeros(text: &str) -> &str {
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }
}

/// "A, B and C", cut short after a dozen.
pub(crate) fn list<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    listed(items.into_iter().map(|item| item.to_string()).collect())
}

/// The part of [`list`] that need be compiled only once.
fn listed(mut items: Vec<String>) -> String {
    const SHOWN: usize = 12;
    if items.len() > SHOWN + 1 {
        let rest = items.len() - SHOWN;
        items.truncate(SHOWN);
        items.push(format!("{rest} more"));
    }
    match items.split_last() {
        Some((last, others)) if !others.is_empty() => {
            format!("{} and {last}", others.join(", "))
        }
        _ => items.concat(),
    }
}

/// "1 hinge" or "3 hinges".
pub(crate) fn count(how_many: usize, noun: &str) -> String {
    format!("{how_many} {noun}{}", if how_many == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_whole_digits_and_drop_idle_zeros() {
        let written = [76.6667, 150.0, -0.0, 123_456.7, 0.000_25, 2.5e-9, 9.99999].map(number);
        assert_eq!(written, ["76.67", "150", "0", "123457", "0.00025", "2.5e-9", "10"]);
    }

    #[test]
    fn long_lists_are_cut_short() {
        assert_eq!(list(["A"]), "A");
        assert_eq!(list(["A", "B", "C"]), "A, B and C");
        assert!(list(1..=20).ends_with("12 and 8 more"));
    }
}
