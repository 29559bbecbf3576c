//! Finds the tracked functions: every `pub fn` in `src/entry/functions/`.

use std::error::Error;
use syn::punctuated::Punctuated;
use syn::{FnArg, GenericArgument, Item, ItemFn, LitStr, PathArguments, Token, Type, Visibility};

pub const FOLDER: &str = "src/entry/functions";

pub struct Tracked {
    /// From the folder: `framebuffers::glBindFramebuffer`.
    pub path: String,
    /// The GL functions that it stands for. A name may hold `*`.
    pub names: Vec<String>,
    /// How many of the C arguments it takes.
    pub arguments: usize,
    /// EGL and GLX calls are not counted.
    pub is_window: bool,
}

pub fn read() -> Result<Vec<Tracked>, Box<dyn Error>> {
    let mut paths: Vec<_> =
        std::fs::read_dir(FOLDER)?.map(|file| file.map(|f| f.path())).collect::<Result<_, _>>()?;
    paths.sort();
    let mut found = Vec::new();
    for path in paths.iter().filter(|path| path.extension().is_some_and(|kind| kind == "rs")) {
        let module = path.file_stem().unwrap_or_default().to_string_lossy();
        let file = syn::parse_file(&std::fs::read_to_string(path)?)
            .map_err(|error| format!("{}: {error}", path.display()))?;
        for item in &file.items {
            if let Item::Fn(function @ ItemFn { vis: Visibility::Public(_), .. }) = item {
                found.push(tracked(&module, function)?);
            }
        }
    }
    Ok(found)
}

fn tracked(module: &str, function: &ItemFn) -> syn::Result<Tracked> {
    let name = function.sig.ident.to_string();
    // A function with a name of Rust's kind stands only for its aliases.
    let mut names = Vec::from_iter((!name.contains('_')).then(|| name.clone()));
    let lists =
        function.attrs.iter().filter(|a| a.path().is_ident("doc") && a.meta.require_list().is_ok());
    for attribute in lists {
        attribute.parse_nested_meta(|alias| {
            let list;
            syn::parenthesized!(list in alias.input);
            let aliases = Punctuated::<LitStr, Token![,]>::parse_terminated(&list)?;
            names.extend(aliases.iter().map(LitStr::value));
            Ok(())
        })?;
    }
    Ok(Tracked {
        path: format!("{module}::{name}"),
        names,
        arguments: function.sig.inputs.len().saturating_sub(1),
        is_window: kind(function).is_some_and(|kind| kind == "Window"),
    })
}

/// `Kind` in `entry: Entry<Kind, ..>`.
fn kind(function: &ItemFn) -> Option<&syn::Ident> {
    let FnArg::Typed(entry) = function.sig.inputs.first()? else { return None };
    let Type::Path(entry) = &*entry.ty else { return None };
    let PathArguments::AngleBracketed(list) = &entry.path.segments.last()?.arguments else {
        return None;
    };
    let GenericArgument::Type(Type::Path(kind)) = list.args.first()? else { return None };
    kind.path.get_ident()
}
