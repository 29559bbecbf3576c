//! What a GL implementation offers, as data: versions, extensions, limits and formats.

pub mod api;
pub mod capabilities;
pub mod feature;
pub mod format;
pub mod limit;
mod parse;
mod write;

use crate::config::text::Text;
use api::Version;
use limit::Limit;
use std::collections::BTreeMap;
use std::path::Path;

pub const FORMAT_VERSION: i64 = 1;
pub const HOST: &str = "host";

pub const BUILT_IN: [(&str, &str); 6] = [
    ("es2", include_str!("../../profiles/es2.toml")),
    ("es3", include_str!("../../profiles/es3.toml")),
    ("es31", include_str!("../../profiles/es31.toml")),
    ("es32", include_str!("../../profiles/es32.toml")),
    ("webgl1", include_str!("../../profiles/webgl1.toml")),
    ("webgl2", include_str!("../../profiles/webgl2.toml")),
];

/// A target to hold a program to.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Profile {
    pub name: String,
    pub description: String,
    pub es: Version,
    pub webgl: bool,
    pub extensions: Vec<String>,
    /// A limit that is absent is the host's.
    pub limits: BTreeMap<Limit, i32>,
    /// Measured outcomes, by index in `format::FORMATS`. They overrule what the version and
    /// extensions imply.
    pub textures: BTreeMap<usize, Outcome>,
    pub renderbuffers: BTreeMap<usize, Outcome>,
    /// For a depth renderbuffer with a stencil renderbuffer. One format twice is one image.
    pub depth_stencil: BTreeMap<(usize, usize), Outcome>,
}

/// What comes of creating an image of some format and attaching it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Complete,
    IncompleteAttachment,
    Unsupported,
    /// The storage call fails.
    Refused,
}

impl Outcome {
    pub const ALL: [Self; 4] =
        [Self::Complete, Self::IncompleteAttachment, Self::Unsupported, Self::Refused];

    pub fn name(self) -> &'static str {
        match self {
            Self::Complete => "complete",
            Self::IncompleteAttachment => "incomplete-attachment",
            Self::Unsupported => "unsupported",
            Self::Refused => "refused",
        }
    }
}

impl Profile {
    /// Loads a built-in name or a file, then any number of `+GL_extension`. `host` is `None`.
    pub fn load(spec: &str) -> Result<Option<Self>, String> {
        let (base, extensions) = split(spec);
        if base.eq_ignore_ascii_case(HOST) {
            return match extensions.first() {
                None => Ok(None),
                Some(added) => Err(format!("profile host is the driver as it is: drop +{added}")),
            };
        }
        let mut profile = match Self::built_in(base) {
            Some(profile) => profile,
            None if base.contains(['/', '.']) || Path::new(base).exists() => {
                let read = Text::read(Path::new(base)).and_then(|text| Self::parse(&text));
                read.map_err(|mistake| format!("profile {mistake}"))?
            }
            None => {
                let names = BUILT_IN.map(|(name, _)| name).join(", ");
                return Err(format!("unknown profile `{base}`; expected host, {names} or a file"));
            }
        };
        for extension in extensions {
            let extension = api::extension_name(extension)
                .map_err(|cause| format!("profile {spec}: {cause}"))?;
            profile.name = format!("{}+{extension}", profile.name);
            profile.add_extension(extension);
        }
        Ok(Some(profile))
    }

    pub fn built_in(name: &str) -> Option<Self> {
        let (name, content) =
            BUILT_IN.iter().find(|(known, _)| known.eq_ignore_ascii_case(name))?;
        let text = Text { file: (*name).into(), content: (*content).into() };
        Some(Self::parse(&text).expect("a test parses each built-in profile"))
    }

    pub fn add_extension(&mut self, extension: String) {
        if let Err(position) = self.extensions.binary_search(&extension) {
            self.extensions.insert(position, extension);
        }
    }
}

/// Parts a profile from its added extensions. A path may itself hold a `+`.
fn split(spec: &str) -> (&str, Vec<&str>) {
    let mut base = spec.trim();
    let mut extensions = Vec::new();
    while let Some((rest, last)) = base.rsplit_once('+') {
        if last.contains(['/', '.']) || Path::new(base).is_file() {
            break;
        }
        extensions.insert(0, last);
        base = rest;
    }
    (base, extensions)
}

/// The same profile with a file's path taken from `folder`.
pub fn anchor(spec: &str, folder: &Path) -> String {
    let (base, _) = split(spec);
    let mut names = BUILT_IN.iter().map(|(name, _)| *name).chain([HOST]);
    let is_file = base.contains(['/', '.']) || folder.join(base).is_file();
    if is_file && !names.any(|name| name.eq_ignore_ascii_case(base)) {
        folder.join(spec.trim()).to_string_lossy().into()
    } else {
        spec.trim().into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_built_in_profile_loads_under_its_name() {
        for (name, _) in BUILT_IN {
            assert_eq!(Profile::load(&name.to_uppercase()).unwrap().unwrap().name, name);
        }
        assert_eq!(Profile::load("Host"), Ok(None));
    }

    #[test]
    fn extensions_are_added_in_their_registered_spelling() {
        let profile = Profile::load("es2+gl_oes_texture_3d+EXT_sRGB").unwrap().unwrap();
        assert_eq!(profile.name, "es2+GL_OES_texture_3D+GL_EXT_sRGB");
        assert!(profile.extensions.contains(&"GL_EXT_sRGB".into()));
    }

    #[test]
    fn a_path_may_hold_a_plus() {
        assert_eq!(split("c++/pi.toml+GL_A_b"), ("c++/pi.toml", vec!["GL_A_b"]));
        assert_eq!(anchor("pi.toml+GL_A_b", Path::new("ci")), "ci/pi.toml+GL_A_b");
        assert_eq!(anchor("es2+GL_A_b", Path::new("ci")), "es2+GL_A_b");
    }

    #[test]
    fn a_bad_profile_names_its_cause() {
        assert!(Profile::load("es4").unwrap_err().starts_with("unknown profile `es4`"));
        assert!(Profile::load("es2+").unwrap_err().contains("not an extension's name"));
        assert!(Profile::load("no/such.toml").unwrap_err().contains("cannot be read"));
    }
}
