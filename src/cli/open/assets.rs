//! The page's files, which are built into the program and served as they are.

macro_rules! files {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("page/", $name)))),*] };
}

const FILES: &[(&str, &str)] = files![
    "analysis.js",
    "dividers.js",
    "dom.js",
    "drawing/camera.js",
    "drawing/drawing.css",
    "drawing/edits.js",
    "drawing/fields.js",
    "drawing/frame.js",
    "drawing/geometry.js",
    "drawing/inspector.js",
    "drawing/keyboard.js",
    "drawing/layer.js",
    "drawing/loads.js",
    "drawing/members.js",
    "drawing/paint.js",
    "drawing/pick.js",
    "drawing/pointer.js",
    "drawing/symbols.js",
    "drawing/toolbar.js",
    "drawing/tools.js",
    "file.js",
    "icon.svg",
    "index.html",
    "jobs.js",
    "main.js",
    "page.css",
    "practice.js",
    "problem.js",
    "results.css",
    "results.js",
    "scene.js",
    "server.js",
    "starters.js",
    "state.js",
    "text.css",
    "text.js"
];

/// A file's media type and its text. The page itself has no name.
pub fn find(name: &str) -> Option<(&'static str, &'static str)> {
    let name = if name.is_empty() { "index.html" } else { name };
    let (_, text) = FILES.iter().find(|(own, _)| *own == name)?;
    let kind = match name.rsplit_once('.')?.1 {
        "js" => "text/javascript; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        "svg" => "image/svg+xml",
        _ => "text/html; charset=utf-8",
    };
    Some((kind, text))
}
