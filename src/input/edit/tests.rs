use itertools::Itertools;
use serde_json::{Value, json};

use super::{Edit, edited};
use crate::Frame;

#[track_caller]
fn check(before: &str, edit: Value, after: &str) {
    let edits: [Edit; 1] = [serde_json::from_value(edit).unwrap()];
    assert_eq!(edited(before, &edits).unwrap(), after);
    if before.contains('\n') {
        let windows = |text: &str| text.replace('\n', "\r\n");
        assert_eq!(edited(&windows(before), &edits).unwrap(), windows(after));
    }
}

fn set(path: Value, value: Value) -> Value {
    json!({ "op": "set", "path": path, "value": value })
}

fn append(path: Value, value: Value) -> Value {
    json!({ "op": "append", "path": path, "value": value })
}

fn remove(path: Value) -> Value {
    json!({ "op": "remove", "path": path })
}

#[test]
fn a_value_is_replaced_and_nothing_around_it() {
    let edit = || set(json!(["nodes", "a", 1]), json!(4.5));
    check(
        "[Nodes] # é\nA = [0, 1]\na  = [ \"3 m\",2 ]  # eaves\n",
        edit(),
        "[Nodes] # é\nA = [0, 1]\na  = [ \"3 m\",4.5 ]  # eaves\n",
    );
    check("{\"nodes\": {\"a\": [3, /* y */ 2]}}", edit(), "{\"nodes\": {\"a\": [3, /* y */ 4.5]}}");
}

#[test]
fn a_new_entry_takes_the_style_of_its_table() {
    let edit = || set(json!(["members", "B C"]), json!({ "to": "C" }));
    for (before, after) in [
        ("", "[members]\n\"B C\" = { to = \"C\" }"),
        ("[members]\n\n[x]\n", "[members]\n\"B C\" = { to = \"C\" }\n\n[x]\n"),
        ("[members]\n  A = {} # a\n", "[members]\n  A = {} # a\n  \"B C\" = { to = \"C\" }\n"),
        ("members = {}", "members = { \"B C\" = { to = \"C\" } }"),
        ("members.A.to = 1\nx = 2", "members.A.to = 1\nmembers.\"B C\" = { to = \"C\" }\nx = 2"),
        ("[members.A]\nto = 1\n", "[members.A]\nto = 1\n\n[members.\"B C\"]\nto = \"C\"\n"),
        ("[x]\ny = 1\n", "[x]\ny = 1\n\n[members]\n\"B C\" = { to = \"C\" }\n"),
        (
            "{\"members\": {\n  \"A\": {} // a\n}}",
            "{\"members\": {\n  \"A\": {}, // a\n  \"B C\": { \"to\": \"C\" }\n}}",
        ),
        (
            "{\"members\": {\n  \"A\": {}\n}}",
            "{\"members\": {\n  \"A\": {},\n  \"B C\": { \"to\": \"C\" }\n}}",
        ),
    ] {
        check(before, edit(), after);
    }
    check(
        "[members]\nA = { haunch.start.length = 3 }",
        set(json!(["members", "A", "haunch", "end", "length"]), json!(2)),
        "[members]\nA = { haunch.start.length = 3, haunch.end = { length = 2 } }",
    );
    check(
        "[nodes]\n",
        set(json!(["title"]), json!("a \"b\"")),
        "title = \"a \\\"b\\\"\"\n[nodes]\n",
    );
}

#[test]
fn a_load_joins_its_list_however_that_is_written() {
    for (before, after) in [
        ("a = 1\n", "a = 1\n\n[[loads]]\nfx = 2\n"),
        ("[[loads]]\nfx = 1\n\n[x]\n", "[[loads]]\nfx = 1\n\n[[loads]]\nfx = 2\n\n[x]\n"),
        ("[loads]\nfx = 1\n", "[[loads]]\nfx = 1\n\n[[loads]]\nfx = 2\n"),
        ("loads = []", "loads = [{ fx = 2 }]"),
        ("loads = { fx = 1 }", "loads = [{ fx = 1 }, { fx = 2 }]"),
        ("loads = [\n  { fx = 1 }, # a\n]", "loads = [\n  { fx = 1 }, # a\n  { fx = 2 },\n]"),
    ] {
        check(before, append(json!(["loads"]), json!({ "fx": 2 })), after);
    }
}

#[test]
fn a_removal_takes_its_comma_and_leaves_every_comment() {
    for (before, after) in [
        ("[t]\n# above\nb = 1 # beside\nc = 2\n", "[t]\n# above\n# beside\nc = 2\n"),
        ("[t]\na = 1\nb = 1\n", "[t]\na = 1\n"),
        ("t = { b = 1, c = 2 }", "t = { c = 2 }"),
        ("t = { a = 1, b.x.y = 2, b.z = 3 }", "t = { a = 1 }"),
        ("t.a = 1\nt.b.x = 2\nt.\"b\".y = 3\n", "t.a = 1\n"),
        ("[t.a]\n\n[t.b]\nx = 1\n\n[u]\n", "[t.a]\n\n[u]\n"),
        ("{\"t\": {\n  \"a\": 1, // a,\n  \"b\": 2\n}}", "{\"t\": {\n  \"a\": 1 // a,\n}}"),
        ("[t]\na = 1\n", "[t]\na = 1\n"),
    ] {
        check(before, remove(json!(["t", "b"])), after);
    }
}

const FRAME: &str = r#"[nodes]
A = [0, 0]
B = [0, 5]
C = [4, 5]

[supports]
A = "fixed"

[members]
AB = { from = "A", to = "B" }
BC = { from = "B", to = "C" }

[[loads]]
node = "A"

[[loads]]
member = ["AB", "BC"]

[[limits]]
between = ["A", "C"]
"#;

#[test]
fn a_node_goes_with_what_depends_on_it() {
    let after = "[nodes]\nB = [0, 5]\nC = [4, 5]\n\n[supports]\n\n[members]\n\
        BC = { from = \"B\", to = \"C\" }\n\n[[loads]]\nmember = [\"BC\"]\n";
    check(FRAME, json!({ "op": "delete", "noun": "node", "name": "A" }), after);
}

#[test]
fn a_new_name_reaches_every_use() {
    let rename = |to: &str| json!({ "op": "rename", "noun": "node", "name": "A", "to": to });
    check(FRAME, rename("Z"), &FRAME.replace("\"A\"", "\"Z\"").replace("\nA =", "\nZ ="));
    let taken = edited(FRAME, &[serde_json::from_value(rename("B")).unwrap()]);
    assert_eq!(taken.unwrap_err().to_string(), "the name `B` is taken");
}

#[test]
fn a_change_that_does_not_fit_is_refused() {
    for (text, edit) in [
        ("nodes = [", set(json!(["title"]), json!("a"))),
        (FRAME, set(json!(["nodes", "A", 2]), json!(1))),
        (FRAME, set(json!(["supports", "A", "angle"]), json!(1))),
        (FRAME, set(json!(["title"]), json!(null))),
        (FRAME, set(json!([]), json!(1))),
        (FRAME, remove(json!([]))),
    ] {
        assert!(edited(text, &[serde_json::from_value(edit.clone()).unwrap()]).is_err(), "{edit}");
    }
}

/// What the library reads back is the judge: the frame differs in just what was asked.
#[test]
fn every_example_survives_its_edits_in_both_languages() {
    let apply =
        |text: &str, edit: Value| edited(text, &[serde_json::from_value(edit).unwrap()]).unwrap();
    let comments = |text: &str| text.matches('#').count();
    let mut tried = 0;
    for file in std::fs::read_dir("problems").unwrap() {
        let toml = std::fs::read_to_string(file.unwrap().path()).unwrap();
        let frame: Frame = toml.parse().unwrap();
        let tree = super::tree::Item::parse(&toml).unwrap();
        let [node, member] =
            ["nodes", "members"].map(|table| tree.get(table).unwrap().children[0].key.clone());
        for text in [toml, frame.to_json().unwrap()] {
            let moved = apply(&text, set(json!(["nodes", node, 0]), json!(-0.125)));
            assert_eq!(
                moved.lines().zip_eq(text.lines()).filter(|(new, old)| new != old).count(),
                1
            );
            assert_eq!(moved.parse::<Frame>().unwrap().nodes[0].x, -0.125);
            for (noun, name) in [("node", &node), ("member", &member)] {
                let rename = |name: &str, to: &str| json!({ "op": "rename", "noun": noun, "name": name, "to": to });
                let renamed = apply(&text, rename(name, "né 1"));
                assert_eq!(renamed.parse::<Frame>().unwrap().members.len(), frame.members.len());
                assert_eq!(apply(&renamed, rename("né 1", name)), text);
                let deleted =
                    apply(&renamed, json!({ "op": "delete", "noun": noun, "name": "né 1" }));
                assert!(
                    !deleted.contains("né 1") && comments(&deleted) == comments(&text),
                    "{deleted}"
                );
            }
            tried += 1;
        }
    }
    assert!(tried >= 40);
}
