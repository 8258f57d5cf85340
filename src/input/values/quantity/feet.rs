//! Lengths in feet and inches, as drawings give them: `14 ft 6 in`, `14'-6"`, `6 1/2"`.

const FEET: [&str; 5] = ["feet", "foot", "ft", "'", "′"];
const INCHES: [&str; 7] = ["inches", "inch", "in", "\"", "''", "″", "”"];

/// The length in inches. `None` unless the text has a mark or both units, since the rest are read
/// like any quantity.
pub(super) fn inches(text: &str) -> Option<Result<f64, String>> {
    let text = text.to_lowercase();
    let (sign, text) = text.strip_prefix('-').map_or((1.0, text.as_str()), |rest| (-1.0, rest));
    let unmarked = INCHES.iter().find_map(|mark| text.strip_suffix(mark));
    let rest = unmarked.unwrap_or(text);
    let Some((feet, inches)) = FEET.iter().find_map(|mark| rest.split_once(mark)) else {
        let is_special = !text.ends_with(char::is_alphabetic) || rest.contains('/');
        return Some(Ok(sign * mixed(unmarked.filter(|_| is_special)?)?));
    };
    // 1'200 is twelve hundred.
    let is_thousands =
        rest.contains('\'') && inches.bytes().take_while(u8::is_ascii_digit).count() == 3;
    let has_inches = (unmarked.is_some() && !is_thousands) || inches.trim_start().starts_with('-');
    let inches = inches.trim().trim_start_matches('-');
    let inches = match has_inches {
        true => mixed(inches)?,
        false => (inches.is_empty() && !text.ends_with(char::is_alphabetic)).then_some(0.0)?,
    };
    let feet = decimal(feet)?;
    Some(if inches < 12.0 {
        Ok(sign * (12.0 * feet + inches))
    } else {
        Err("a foot has only 12 inches".into())
    })
}

fn decimal(text: &str) -> Option<f64> {
    Some(text.trim())
        .filter(|text| text.chars().all(|c| c.is_ascii_digit() || c == '.'))?
        .parse()
        .ok()
}

/// `6`, `1/2`, `6 1/2` or `6-1/2`.
fn mixed(text: &str) -> Option<f64> {
    let Some((upper, denominator)) = text.trim().split_once('/') else { return decimal(text) };
    let (whole, numerator) = upper.rsplit_once([' ', '-']).unwrap_or(("0", upper));
    Some(
        decimal(whole)?
            + decimal(numerator)? / decimal(denominator).filter(|&below| below > 0.0)?,
    )
}
