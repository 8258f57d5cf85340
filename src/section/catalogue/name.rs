//! What is left of a profile's name without its spacing, order and letter case.

use unicode_normalization::UnicodeNormalization;

/// `HE 340 A`, `hea340` and `HE-A 340` all have the letters `HEA` and the one number `340`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Key {
    pub letters: String,
    pub numbers: Vec<String>,
}

/// Other names of the built-in ranges.
const ALIASES: [(&str, &str); 3] = [("UKB", "UB"), ("UKC", "UC"), ("IPB", "HEB")];

impl Key {
    pub fn new(name: &str) -> Self {
        let name: String = name.nfkc().flat_map(char::to_uppercase).collect();
        let (mut letters, mut numbers) = (String::new(), Vec::new());
        let mut rest = name.as_str();
        let mut after_number = false;
        while let Some(first) = rest.chars().next() {
            if first.is_ascii_digit() {
                let (number, after) = leading_number(rest);
                numbers.push(number);
                (rest, after_number) = (after, true);
                continue;
            }
            rest = &rest[first.len_utf8()..];
            let is_times = first == 'X' && after_number && starts_with_digit(rest.trim_start());
            if first.is_alphabetic() && !is_times {
                letters.push(first);
                after_number = false;
            }
        }
        if let Some((_, usual)) = ALIASES.iter().find(|(alias, _)| *alias == letters) {
            letters = (*usual).into();
        }
        Self { letters, numbers }
    }

    pub fn is_all_letters(&self) -> bool {
        self.numbers.is_empty() && !self.letters.is_empty()
    }

    /// Orders names by their letters first, and then by how near their sizes are.
    pub fn distance(&self, other: &Self) -> f64 {
        let size = |number: &String| number.parse::<f64>().unwrap_or(1.0).ln_1p();
        let sizes = self.numbers.iter().zip(&other.numbers).map(|(a, b)| (size(a) - size(b)).abs());
        let apart = sizes.sum::<f64>().min(9.0)
            + 0.1 * self.numbers.len().abs_diff(other.numbers.len()) as f64;
        self.misspellings(other) as f64 + apart / (1.0 + apart)
    }

    /// Whether `other` is near enough to suggest.
    pub fn resembles(&self, other: &Self) -> bool {
        match self.letters.chars().count() {
            0 => self.numbers == other.numbers,
            1 => self.letters == other.letters,
            _ => self.misspellings(other) <= 1,
        }
    }

    fn misspellings(&self, other: &Self) -> usize {
        if self.letters.is_empty() {
            0
        } else {
            strsim::osa_distance(&self.letters, &other.letters)
        }
    }
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|letter: char| letter.is_ascii_digit())
}

/// The number that `text` starts with, written with a point and no idle zeros, and the rest.
fn leading_number(text: &str) -> (String, &str) {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let (whole, rest) = text.split_at(digits(text));
    let Some(after) = rest.strip_prefix(['.', ',']) else { return (whole.into(), rest) };
    let (fraction, rest) = after.split_at(digits(after));
    match fraction.trim_end_matches('0') {
        "" => (whole.into(), rest),
        fraction => (format!("{whole}.{fraction}"), rest),
    }
}
