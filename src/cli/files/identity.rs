//! Which file or stream a path leads to, however it is spelt.

use std::fs;
use std::path::{Component, Path, PathBuf};

/// As many links as Linux follows before it reports a loop.
const MOST_LINKS: u32 = 40;

/// Equal for two names of one regular file, whether or not it exists yet.
#[derive(PartialEq)]
pub enum Identity {
    #[cfg(unix)]
    Inode {
        device: u64,
        number: u64,
    },
    Path(PathBuf),
}

#[derive(Clone, Copy)]
pub enum Stream {
    Input,
    Output,
    Error,
}

impl Identity {
    /// `None` for a device, a pipe or a folder, which writing cannot wipe.
    pub fn of(path: &Path) -> Option<Self> {
        let real = resolved(path);
        match fs::metadata(&real) {
            #[cfg(unix)]
            Ok(about) => Self::of_existing(&about),
            #[cfg(not(unix))]
            Ok(about) => about.is_file().then(|| Self::Path(real.canonicalize().unwrap_or(real))),
            Err(_) => Some(Self::Path(real)),
        }
    }

    #[cfg(unix)]
    fn of_existing(about: &fs::Metadata) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;
        about.is_file().then(|| Self::Inode { device: about.dev(), number: about.ino() })
    }
}

impl Stream {
    /// The regular file that the stream is redirected to or from.
    #[cfg(unix)]
    pub fn identity(self) -> Option<Identity> {
        use std::io;
        use std::os::fd::AsFd;
        let copy = match self {
            Self::Input => io::stdin().as_fd().try_clone_to_owned(),
            Self::Output => io::stdout().as_fd().try_clone_to_owned(),
            Self::Error => io::stderr().as_fd().try_clone_to_owned(),
        };
        Identity::of_existing(&fs::File::from(copy.ok()?).metadata().ok()?)
    }

    #[cfg(not(unix))]
    pub fn identity(self) -> Option<Identity> {
        None
    }
}

/// The number of the open stream that a path such as `/dev/stdout` or `/dev/fd/3` stands for.
pub fn descriptor(path: &Path) -> Option<u32> {
    numbered(&resolved(path))
}

fn numbered(real: &Path) -> Option<u32> {
    let folder = real.parent()?;
    let lists_streams =
        folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd");
    real.file_name()?.to_str()?.parse().ok().filter(|_| lists_streams)
}

/// The absolute path without links or `..`. Unlike `canonicalize`, it passes through folders that
/// are yet to be made, and stops at a stream rather than at the file behind it.
fn resolved(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.into());
    followed(&absolute, &mut { MOST_LINKS })
}

fn followed(path: &Path, links_left: &mut u32) -> PathBuf {
    let mut real = PathBuf::new();
    for part in path.components() {
        if part == Component::ParentDir {
            real.pop();
            continue;
        }
        real.push(part);
        if *links_left > 0
            && numbered(&real).is_none()
            && let Ok(target) = fs::read_link(&real)
        {
            *links_left -= 1;
            real.pop();
            real = followed(&real.join(target), links_left);
        }
    }
    real
}
