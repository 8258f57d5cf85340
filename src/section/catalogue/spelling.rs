//! The other ways in which drawings write the built-in profiles.

use super::name::Key;

/// Words for how a hollow section is made, and what the name of its range starts with.
const FINISHES: [(&str, &str); 5] =
    [("COLDFORMED", "CF"), ("CF", "CF"), ("HOTFINISHED", ""), ("HOTROLLED", ""), ("HF", "")];
const HOLLOW: [&str; 3] = ["SHS", "RHS", "CHS"];
const ALIASES: [(&str, &str); 3] = [("UNP", "UPN"), ("UKPFC", "PFC"), ("ROUNDHSS", "HSSROUND")];
const ANGLES: [&str; 6] = ["L", "LNP", "EA", "UA", "RSA", "UKA"];

impl Key {
    /// The key of the built-in profile or family that `name` would mean. A user's own profiles go
    /// by `Key::new`, so that names which differ in their catalogue stay apart.
    pub fn standard(name: &str) -> Self {
        let Self { letters, mut numbers } = Self::new(name);
        let letters = letters.replace('Ø', "");
        let (finish, mut range) = without_finish(&letters);
        if let Some((_, usual)) = ALIASES.iter().find(|(alias, _)| *alias == range) {
            range = usual;
        }
        if ANGLES.contains(&range) && !numbers.is_empty() {
            range = "L";
        }
        match (range, &numbers[..]) {
            ("SHS" | "L", [side, _]) => numbers.insert(0, side.clone()),
            ("RHS", [h, b, _]) if h == b => range = "SHS",
            ("HSS" | "HSSX", _) => {
                if let Some(sizes) = american_sizes(name) {
                    (range, numbers) = ("HSS", sizes);
                }
            }
            _ => {}
        }
        Self { letters: [finish, range].concat(), numbers }
    }
}

/// The letters of a hollow range, parted from the finish that stands before or after them.
fn without_finish(letters: &str) -> (&str, &str) {
    let parted = FINISHES.iter().find_map(|&(word, finish)| {
        let range = letters.strip_prefix(word).or(letters.strip_suffix(word))?;
        HOLLOW.contains(&range).then_some((finish, range))
    });
    parted.unwrap_or(("", letters))
}

/// The sizes in `HSS3-1/2X2X1/4` or `HSS6.625x.280`, as decimals.
fn american_sizes(name: &str) -> Option<Vec<String>> {
    let term = |text: &str| match text.split_once('/') {
        Some((above, below)) => Some(above.parse::<f64>().ok()? / below.parse::<f64>().ok()?),
        None => text.parse().ok(),
    };
    let size = |text: &str| {
        let terms = text.split([' ', '-']).filter(|text| !text.is_empty());
        terms.map(term).sum::<Option<f64>>().filter(|size| *size > 0.0 && size.is_finite())
    };
    let sizes = name.to_uppercase().replace("HSS", "");
    sizes.split(['X', '×']).map(|text| Some(size(text)?.to_string())).collect()
}
