//! Numbers as people write them: `1,5`, `210 000`, `−3`, `8.69×10⁶`.

/// `text` with typographic signs, spaces and raised digits in their plain forms.
pub(crate) fn plain(text: &str) -> String {
    const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺";
    let mut plain = String::with_capacity(text.len());
    let mut in_power = false;
    for letter in text.trim().chars().map(narrow) {
        let raised = if letter.is_ascii() { "" } else { RAISED };
        let lowered = raised.chars().zip("0123456789-+".chars()).find(|pair| pair.0 == letter);
        if lowered.is_some() && !in_power {
            plain.push('^');
        }
        in_power = lowered.is_some();
        plain.push(match (lowered, letter) {
            (Some((_, digit)), _) => digit,
            _ if is_dash(letter) => '-',
            _ if letter.is_whitespace() => ' ',
            (_, '·' | '⋅' | '∙' | '•' | '×') => '*',
            (_, '’') => '\'',
            (_, 'º') => '°',
            _ => letter,
        });
    }
    plain
}

/// The ASCII character of which `letter` is the full-width form, as East Asian keyboards type it.
pub(crate) fn narrow(letter: char) -> char {
    match letter {
        '！'..='～' => char::from((u32::from(letter) - u32::from('！')) as u8 + b'!'),
        _ => letter,
    }
}

/// What word processors put in place of a minus.
pub(crate) fn is_dash(letter: char) -> bool {
    matches!(letter, '\u{2010}'..='\u{2014}' | '\u{2212}')
}

/// Splits [`plain`] text into its leading number and the rest.
pub(crate) fn split(text: &str) -> Result<(f64, &str), String> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text).trim_start();
    let sign = if text.starts_with('-') { -1.0 } else { 1.0 };
    if ["inf", "infinity", "∞"].iter().any(|word| unsigned.eq_ignore_ascii_case(word)) {
        return Ok((sign * f64::INFINITY, ""));
    }
    let (digits, rest) = unsigned.split_at(mantissa_length(unsigned.as_bytes()));
    if !digits.contains(|letter: char| letter.is_ascii_digit()) {
        return Err("it does not start with a number".into());
    }
    let (power, rest) = power_of_ten(rest).unwrap_or((0, rest));
    let number: f64 = format!("{}e{power}", with_decimal_point(digits)?)
        .parse()
        .map_err(|_| format!("`{digits}` is not a number"))?;
    if number.is_infinite() {
        return Err("the number is too large".into());
    }
    Ok((sign * number, rest.trim()))
}

fn mantissa_length(bytes: &[u8]) -> usize {
    let digits_from =
        |at: usize| bytes[at..].iter().take(4).take_while(|b| b.is_ascii_digit()).count();
    let belongs = |at: usize| match bytes[at] {
        b'0'..=b'9' | b'.' | b',' => true,
        b' ' | b'\'' | b'_' => at > 0 && digits_from(at + 1) == 3,
        _ => false,
    };
    (0..bytes.len()).take_while(|&at| belongs(at)).count()
}

/// Reads `e-6`, `x10^6` or `* 10^6`.
fn power_of_ten(text: &str) -> Option<(i32, &str)> {
    let times_ten =
        || text.trim_start().strip_prefix(['x', 'X', '*'])?.trim_start().strip_prefix("10^");
    leading_integer(text.strip_prefix(['e', 'E']).or_else(times_ten)?)
}

pub(crate) fn leading_integer(text: &str) -> Option<(i32, &str)> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let rest = unsigned.trim_start_matches(|letter: char| letter.is_ascii_digit());
    Some((text[..text.len() - rest.len()].parse().ok()?, rest))
}

/// Drops the marks between thousands and makes the decimal mark a point.
fn with_decimal_point(digits: &str) -> Result<String, String> {
    let is_mark = |letter: char| !letter.is_ascii_digit();
    let decimal = digits.rfind(['.', ',']).filter(|&at| !digits[..at].contains(&digits[at..=at]));
    let (whole, fraction) = decimal.map_or((digits, ""), |at| (&digits[..at], &digits[at + 1..]));
    let could_lead = |group: &str| (1..=3).contains(&group.len()) && !group.starts_with('0');
    if digits[whole.len()..].starts_with(',') && could_lead(whole) && fraction.len() == 3 {
        return Err(format!(
            "the comma could be a decimal comma or mark thousands; write {whole}.{fraction} or {whole}{fraction}"
        ));
    }
    let groups: Vec<&str> = whole.split(is_mark).collect();
    if groups.len() > 1
        && !(could_lead(groups[0]) && groups[1..].iter().all(|group| group.len() == 3))
    {
        return Err(format!("`{digits}` is not a number"));
    }
    Ok(format!("0{}.{}0", groups.concat(), fraction.replace(is_mark, "")))
}
