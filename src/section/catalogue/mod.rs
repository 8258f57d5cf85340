//! Profiles by name: the built-in ranges and those a user adds.

mod name;
mod ranges;
mod spelling;

use std::borrow::Cow;

use itertools::Itertools;

use self::name::Key;
use self::ranges::{RANGES, Range, built_in, unlisted};
use super::{Fabrication, Geometry, Shape};
use crate::error::Diagnostic;
use crate::units::LengthUnit;
use crate::words::list;

#[derive(Clone, Debug)]
pub(crate) struct Profile {
    pub name: String,
    families: Vec<String>,
    shape: Shape,
    /// `None` where the table does not say, so that the shape decides.
    fabrication: Option<Fabrication>,
    unit: LengthUnit,
    key: Key,
}

/// The profiles that a problem can name. Its own come before the built-in ones.
#[derive(Debug, Default)]
pub(crate) struct Catalogue {
    own: indexmap::IndexMap<Key, Profile>,
}

/// The letters of a profile's name in capitals, such as `SHS`.
pub(crate) fn letters_of(name: &str) -> String {
    Key::new(name).letters
}

impl Profile {
    /// A profile whose shape is given by dimensions in `unit`.
    pub fn new(name: String, families: Vec<String>, shape: Shape, unit: LengthUnit) -> Self {
        Self { key: Key::new(&name), name, families, shape, fabrication: None, unit }
    }

    /// Its properties in another unit.
    pub fn geometry(&self, unit: LengthUnit) -> Result<Geometry, Diagnostic> {
        let geometry = Geometry::new(self.shape(unit)).map_err(Diagnostic::new)?;
        Ok(Geometry { fabrication: self.fabrication.unwrap_or(geometry.fabrication), ..geometry })
    }

    fn shape(&self, unit: LengthUnit) -> Shape {
        let (from, to) = (self.unit.metres(), unit.metres());
        // Dividing by 1000 is exact more often than multiplying by 0.001.
        self.shape.resized(|size| if from < to { size / (to / from) } else { size * (from / to) })
    }

    /// Whether a built-in I has the same name and other dimensions. The other ranges have tapers
    /// and radii that a user's table cannot give, so a difference from them says nothing.
    pub fn contradicts_built_in(&self) -> bool {
        built_in(&self.key).filter(|other| matches!(other.shape, Shape::I(_))).is_some_and(
            |other| {
                let (ours, theirs) =
                    (self.shape(other.unit).dimensions(), other.shape.dimensions());
                ours.iter().zip(theirs).any(|(a, b)| a.0 != b.0 || (a.1 - b.1).abs() > 1e-6 * b.1)
            },
        )
    }

    fn belongs_to(&self, family: &Key) -> bool {
        self.families.iter().any(|name| Key::new(name) == *family)
    }
}

impl Catalogue {
    /// Adds a profile. One that is listed again, as in a second file, joins more families.
    pub fn add(&mut self, profile: Profile) -> Result<(), Diagnostic> {
        match self.own.get_mut(&profile.key) {
            Some(twin) if twin.shape == profile.shape => {
                twin.families.extend(profile.families);
                Ok(())
            }
            Some(twin) => Err(Diagnostic::new(format!(
                "`{}` has the name of the earlier `{}` but other dimensions",
                profile.name, twin.name
            ))
            .hint("spaces, punctuation and letter case do not tell names apart")),
            None => {
                self.own.insert(profile.key.clone(), profile);
                Ok(())
            }
        }
    }

    pub fn profile(&self, name: &str) -> Result<Cow<'_, Profile>, Diagnostic> {
        let key = Key::standard(name);
        let own = self.own.get(&Key::new(name)).or_else(|| self.own.get(&key));
        let listed = own.or_else(|| built_in(&key).map(|profile| self.own_or(profile)));
        listed.map(Cow::Borrowed).or_else(|| unlisted(&key).map(Cow::Owned)).ok_or_else(|| {
            let gap = |profile: &&Profile| key.distance(&profile.key);
            let nearest = self.all().k_smallest_by(2, |a, b| gap(a).total_cmp(&gap(b)));
            let nearest: Vec<_> = nearest.filter(|p| key.resembles(&p.key)).collect();
            let hint = match nearest[..] {
                [] => self.known_families(),
                [only] => format!("did you mean `{}`?", only.name),
                [first, second, ..] => {
                    format!("did you mean `{}` or `{}`?", first.name, second.name)
                }
            };
            Diagnostic::new(format!("there is no profile `{name}`")).hint(hint)
        })
    }

    /// The profiles of a family: the user's if they give it that name, or else the user's whose
    /// names have those letters, or else the built-in range. A range of I sections comes before the
    /// user's letters, so that one added IPE does not hide the rest.
    pub fn family(&self, name: &str) -> Result<Vec<&Profile>, Diagnostic> {
        let (key, standard) = (Key::new(name), Key::standard(name));
        let mut found: Vec<_> = self.own.values().filter(|p| p.belongs_to(&key)).collect();
        let is_named = |range: &&Range| range.families.iter().any(|f| Key::new(f) == standard);
        let ranges = RANGES.iter().filter(is_named);
        if found.is_empty() && key.is_all_letters() && !ranges.clone().any(Range::is_of_i_sections)
        {
            found.extend(self.own.values().filter(|profile| profile.key.letters == key.letters));
        }
        if found.is_empty() {
            found.extend(ranges.flat_map(Range::profiles).map(|profile| self.own_or(profile)));
        }
        if found.is_empty() && !key.is_all_letters() {
            // A series, such as W14 or UB 457x191, is the start of its profiles' names.
            let plain = |name: &str| name.to_uppercase().replace('×', "X").replace(' ', "");
            let series = plain(name) + "X";
            found.extend(self.all().filter(|profile| plain(&profile.name).starts_with(&series)));
        }
        if found.is_empty() {
            let missing = Diagnostic::new(format!("there is no family `{name}`"));
            return Err(missing.hint(self.known_families()));
        }
        Ok(found)
    }

    /// The names of the profiles, and those of the built-in families.
    #[cfg(feature = "cli")]
    pub fn names(&self) -> [Vec<String>; 2] {
        let families = RANGES.iter().flat_map(|range| range.families).unique();
        [
            self.all().map(|own| own.name.clone()).collect(),
            families.map(|&own| own.into()).collect(),
        ]
    }

    /// The narrowest built-in family that lists a profile.
    #[cfg(feature = "cli")]
    pub fn family_of(profile: &str) -> Option<&'static str> {
        let key = Key::standard(profile);
        let mut ranges = RANGES.iter().filter(|range| range.letters == key.letters);
        let range = ranges.find(|range| range.profiles().iter().any(|own| own.key == key))?;
        range.families.last().copied()
    }

    /// A built-in profile, or the user's of the same name.
    fn own_or<'a>(&'a self, profile: &'a Profile) -> &'a Profile {
        self.own.get(&Key::new(&profile.name)).unwrap_or(profile)
    }

    fn all(&self) -> impl Iterator<Item = &Profile> {
        let listed = RANGES.iter().flat_map(Range::profiles);
        self.own.values().chain(listed.filter(|p| !self.own.contains_key(&p.key)))
    }

    fn known_families(&self) -> String {
        let own = self.own.values().flat_map(|profile| &profile.families).map(String::as_str);
        let mut listed = RANGES.iter().flat_map(|range| range.families).unique();
        let others = match list(own.unique()).as_str() {
            "" => "; a CSV catalogue adds others".into(),
            own => format!(", and your own {own}"),
        };
        format!("the families are {}{others}", listed.join(", "))
    }
}
