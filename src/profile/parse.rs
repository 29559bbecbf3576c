//! Reads a profile's TOML.

use super::api::{Version, extension_name};
use super::format::Format;
use super::limit::Limit;
use super::{BUILT_IN, FORMAT_VERSION, Outcome, Profile};
use crate::config::text::{Mistake, Text};
use crate::config::toml::{self, Entry, canonical};
use std::collections::BTreeMap;
use std::path::Path;

const KEYS: &str = "version, name, description, base, es, webgl, extensions, limits, textures, \
                    renderbuffers, depth_stencil";

impl Profile {
    pub fn parse(text: &Text) -> Result<Self, Mistake> {
        let (bases, entries): (Vec<_>, Vec<_>) = toml::entries(text, FORMAT_VERSION)?
            .into_iter()
            .partition(|entry| entry.name() == "base");
        let mut profile = bases.first().map_or_else(|| Ok(Self::default()), base)?;
        profile.name = Path::new(&text.file).file_stem().unwrap_or_default().display().to_string();
        profile.description.clear();
        for entry in entries {
            match entry.name().as_str() {
                "name" => profile.name = entry.string()?.trim().into(),
                "description" => profile.description = entry.string()?.trim().into(),
                "es" => profile.es = es_version(entry)?,
                "webgl" => profile.webgl = entry.boolean()?,
                "extensions" => {
                    for item in entry.list()? {
                        let name = extension_name(item.string()?);
                        profile.add_extension(name.map_err(|cause| item.mistake(cause))?);
                    }
                }
                "limits" => {
                    for entry in entry.table()? {
                        let (limit, value) = limit(&entry)?;
                        profile.limits.insert(limit, value);
                    }
                }
                "textures" => outcomes(entry, &mut profile.textures, format)?,
                "renderbuffers" => outcomes(entry, &mut profile.renderbuffers, format)?,
                "depth-stencil" => outcomes(entry, &mut profile.depth_stencil, pair)?,
                _ => return Err(entry.unknown(KEYS)),
            }
        }
        if profile.es == Version::default() {
            return Err(text.mistake(0, "a profile needs `es = \"2.0\"` (or later), or a `base`"));
        }
        Ok(profile)
    }
}

fn base(entry: &Entry<'_>) -> Result<Profile, Mistake> {
    let name = entry.string()?.trim();
    Profile::built_in(name).ok_or_else(|| {
        let names = BUILT_IN.map(|(name, _)| name).join(", ");
        entry.mistake(format!("unknown base `{name}`; expected one of {names}"))
    })
}

fn es_version(entry: Entry<'_>) -> Result<Version, Mistake> {
    let mistake = entry.mistake("`es` must be \"2.0\", \"3.0\", \"3.1\" or \"3.2\"");
    match entry.plain_text()?.trim() {
        "2" | "2.0" => Ok(Version(2, 0)),
        "3" | "3.0" => Ok(Version(3, 0)),
        "3.1" => Ok(Version(3, 1)),
        "3.2" => Ok(Version(3, 2)),
        _ => Err(mistake),
    }
}

fn limit(entry: &Entry<'_>) -> Result<(Limit, i32), Mistake> {
    let name = entry.name();
    let name = name.strip_prefix("gl-").unwrap_or(&name);
    let Some(&limit) = Limit::ALL.iter().find(|limit| canonical(limit.name()) == name) else {
        let names: Vec<_> = Limit::ALL.iter().map(|limit| limit.name()).collect();
        return Err(entry.unknown(&names.join(", ")));
    };
    match i32::try_from(entry.integer()?) {
        Ok(value @ 0..) => Ok((limit, value)),
        _ => Err(entry.mistake(format!("`{}` must be from 0 to {}", entry.key, i32::MAX))),
    }
}

fn outcomes<Key: Ord>(
    table: Entry<'_>,
    into: &mut BTreeMap<Key, Outcome>,
    key: fn(&str) -> Result<Key, String>,
) -> Result<(), Mistake> {
    for entry in table.table()? {
        let written = canonical(entry.string()?);
        let Some(outcome) = Outcome::ALL.into_iter().find(|known| known.name() == written) else {
            let names = Outcome::ALL.map(Outcome::name).join(", ");
            return Err(entry.mistake(format!("unknown outcome `{written}`; expected {names}")));
        };
        into.insert(key(&entry.key).map_err(|cause| entry.mistake(cause))?, outcome);
    }
    Ok(())
}

fn format(name: &str) -> Result<usize, String> {
    let unknown = || format!("unknown format `{name}`; write it like RGBA8 or \"RGBA/FLOAT\"");
    Format::named(name).map(Format::index).ok_or_else(unknown)
}

fn pair(names: &str) -> Result<(usize, usize), String> {
    let (depth, stencil) = names.split_once('+').ok_or_else(|| {
        format!("`{names}` is not a pair such as \"DEPTH_COMPONENT16+STENCIL_INDEX8\"")
    })?;
    Ok((format(depth)?, format(stencil)?))
}

#[cfg(test)]
mod tests {
    use super::*;

    const DEVICE: &str = "version = 1\nname = '1'\nbase = 'es2'\n\
        extensions = ['GL_OES_EGL_image']\n[limits]\nMAX_TEXTURE_SIZE = 4096\n\
        [textures]\n'RGBA/FLOAT' = 'incomplete-attachment'\n[renderbuffers]\nRGB8 = 'refused'\n\
        [depth_stencil]\n'DEPTH_COMPONENT16+STENCIL_INDEX8' = 'unsupported'\n";

    fn parse(content: &str) -> Result<Profile, String> {
        let text = Text::decode("p.toml", content.as_bytes()).unwrap();
        Profile::parse(&text).map_err(|mistake| mistake.to_string())
    }

    #[test]
    fn letter_case_does_not_matter() {
        let clean = parse(DEVICE).unwrap();
        assert_eq!(clean.limits[&Limit::TextureSize], 4096);
        assert_eq!(clean.limits[&Limit::RenderbufferSize], 2048);
        assert_eq!(parse(&DEVICE.to_uppercase()).unwrap(), clean);
        assert_eq!(parse(&DEVICE.to_lowercase()).unwrap(), clean);
    }

    #[test]
    fn what_is_written_reads_back() {
        let mut profile = parse(DEVICE).unwrap();
        profile.description = "a \"quoted\" \\ name\u{7f}\n2".into();
        assert_eq!(parse(&profile.to_toml()).unwrap(), profile);
    }

    #[test]
    fn a_mistake_names_file_line_and_cause() {
        for (content, wanted) in [
            ("", "p.toml:1: a profile needs `es"),
            ("\nes = '2.5'", "p.toml:2: `es` must be"),
            ("es = 2\n[limits]\nMAX_SAMPLES = -1", "p.toml:3: `MAX_SAMPLES` must be from 0"),
            ("es = 2\n[limits]\nMAX_FUN = 1", "p.toml:3: unknown key `MAX_FUN`"),
            ("es = 2\nextensions = [\n'GL_A_b',\n7]", "p.toml:4: `extensions` must be a quoted"),
            ("es = 2\n[textures]\nRGBA9 = 'complete'", "p.toml:3: unknown format `RGBA9`"),
            ("es = 2\n[textures]\nRGBA8 = 'fine'", "p.toml:3: unknown outcome `fine`"),
            ("es = 2\nname = 'open", "p.toml:2: "),
        ] {
            let said = parse(content).unwrap_err();
            assert!(said.starts_with(wanted), "{said}");
        }
    }
}
