//! A fault says which bytes of the text it is about.

use rotula::{Options, Source};

const BEAM: &str = r#"title = "Träger"
nodes = { A = [0, 0], B = [6, 0] }
supports = { A = "fixed" }
sections.beam = { mp = 100 }
members.AB = { from = "A", to = "B", section = "beam" }
"#;

fn faulty(text: &str) -> Vec<String> {
    let source = Source::from_bytes(text.as_bytes(), "beam").unwrap();
    let refusal = source.frame().and_then(|frame| rotula::elastic(&frame, &Options::default()));
    let places = refusal.unwrap_err().diagnostics().to_vec().into_iter().flat_map(|own| own.place);
    places.map(|place| source.text()[place.span].into()).collect()
}

#[test]
fn the_span_is_the_key_or_the_value_at_fault() {
    assert_eq!(faulty(&BEAM.replace("\"beam\"", "\"béam\"")), [r#""béam""#]);
    assert_eq!(faulty(&BEAM.replace("mp =", "mpl =")), ["mpl"]);
    assert_eq!(faulty(&BEAM.replace("100", "[6,\r\n0, 1]")), ["[6,\r\n0, 1]"]);
    assert_eq!(faulty(&BEAM.replace("fixed", "fxed")), ["A"], "a whole entry is at its name");
    assert_eq!(faulty(&BEAM.replace("100", "1oo")), ["1oo"]);
    assert_eq!(faulty(BEAM), ["beam"], "an analysis finds that the section has no stiffness");
    let json = serde_json::to_string(&toml::from_str::<serde_json::Value>(BEAM).unwrap()).unwrap();
    assert_eq!(faulty(&json.replace("\"mp\"", "\"mpl\"")), [r#""mpl""#]);
    assert_eq!(faulty(&json.replace("100", "-100")), ["-100"]);
}

#[test]
fn the_span_is_of_the_text_as_given_even_if_that_had_to_be_mended() {
    let curly = BEAM.replace("\"Träger\"", "“Träger”").replace("\"beam\"", "“bem”");
    assert_eq!(faulty(&curly), ["“bem”"]);
    assert_eq!(faulty(&curly.replace("bem", "beam").replace("100", "−100")), ["−100"]);
    assert_eq!(faulty(&curly.replace("bem", "beam").replace("mp =", "mpl =")), ["mpl"]);
}

#[test]
fn every_span_can_slice_its_text() {
    let (mut random, mut spans) = (fastrand::Rng::with_seed(1), 0);
    let letters: Vec<char> = "“”‘−,\u{a0}\u{200b}é\"=[]{}\n#1".chars().collect();
    for _ in 0..2000 {
        let mut text: Vec<char> = BEAM.chars().collect();
        for _ in 0..3 {
            text.insert(random.usize(..=text.len()), letters[random.usize(..letters.len())]);
        }
        spans += faulty(&text.into_iter().collect::<String>()).len();
    }
    assert!(spans > 1500, "{spans}");
}
