//! Skims GLSL for the few facts that no query gives. It is no parser: in doubt it knows less.

use super::program::Sources;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::hash::BuildHasher;

const BRANCHES: [&str; 9] = ["if", "else", "for", "while", "do", "switch", "?", "&", "|"];

impl Sources {
    pub fn read(shaders: &[String]) -> Self {
        let mut sources = Self { views: Some(1), ..Self::default() };
        for shader in shaders {
            let tokens = tokens(shader);
            let built_in =
                ["gl_FragColor", "gl_FragData"].into_iter().find(|name| tokens.contains(name));
            sources.built_in_output = sources.built_in_output.or(built_in);
            sources.fetches_texels |= tokens.iter().any(|token| token.starts_with("texelFetch"));
            if shader.contains("num_views") {
                // The preprocessor may leave the declaration out, or define its number.
                let declared = tokens.windows(3).find(|run| run[..2] == ["num_views", "="]);
                let is_plain = !shader.contains("#if");
                sources.views = declared.filter(|_| is_plain).and_then(|run| run[2].parse().ok());
            }
            let sampled = always_sampled(&tokens).into_iter();
            sources.unconditional.extend(sampled.map(|word| FxBuildHasher.hash_one(word)));
        }
        sources.unconditional.sort_unstable();
        sources.unconditional.dedup();
        sources.unconditional.shrink_to_fit();
        sources
    }

    /// Whether every run of a shader samples the uniform, such as `image` or `lights[2].shadow`.
    pub fn always_uses(&self, uniform: &str) -> bool {
        // Which element of an array is used cannot be told.
        let is_reached =
            |word| self.unconditional.binary_search(&FxBuildHasher.hash_one(word)).is_ok();
        !uniform.contains('[') && uniform.split('.').all(is_reached)
    }
}

/// Words and single signs, without comments and preprocessor lines.
fn tokens(text: &str) -> Vec<&str> {
    let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let mut found = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let until = |end: &str| rest[1..].find(end).map_or(rest.len(), |at| 1 + at + end.len());
        let (length, is_token) = match first {
            '/' if rest.starts_with("/*") => (until("*/"), false),
            '/' if rest.starts_with("//") => (until("\n"), false),
            '#' => (until("\n"), false),
            _ if is_word(first) => (rest.find(|c| !is_word(c)).unwrap_or(rest.len()), true),
            _ => (first.len_utf8(), true),
        };
        found.extend(is_token.then_some(&rest[..length]));
        rest = rest[length..].trim_start();
    }
    found
}

/// The arguments of the call or declaration whose opening bracket is the first token.
fn arguments<'a, 't>(tokens: &'a [&'t str]) -> Vec<&'a [&'t str]> {
    let (mut found, mut start, mut depth) = (Vec::new(), 1, 0);
    for (index, &token) in tokens.iter().enumerate() {
        depth += i32::from(token == "(") - i32::from(token == ")");
        if depth == 0 || depth == 1 && token == "," {
            found.push(&tokens[start..index]);
            start = index + 1;
        }
        if depth == 0 {
            break;
        }
    }
    found
}

fn reads_texels(function: &str) -> bool {
    ["texture", "texel", "shadow"].iter().any(|start| function.starts_with(start))
        && !["Size", "Query", "Samples"].iter().any(|query| function.contains(query))
}

#[derive(Default)]
struct Function<'t> {
    parameters: Vec<&'t str>,
    /// The words of the samplers that it reads outside every branch.
    sampled: FxHashSet<&'t str>,
}

impl<'t> Function<'t> {
    /// Takes in a statement that always runs. `earlier` are the functions defined so far.
    fn follow(&mut self, statement: &[&'t str], earlier: &FxHashMap<&str, Self>) {
        for (index, pair) in statement.windows(2).enumerate().filter(|(_, pair)| pair[1] == "(") {
            let given = || arguments(&statement[index + 1..]).into_iter();
            if let Some(called) = earlier.get(pair[0]) {
                let globals = called.sampled.iter().filter(|w| !called.parameters.contains(w));
                let passed = given().zip(&called.parameters);
                let passed = passed.filter(|(_, parameter)| called.sampled.contains(*parameter));
                self.sampled.extend(globals.chain(passed.flat_map(|(words, _)| words)));
            } else if reads_texels(pair[0]) {
                self.sampled.extend(given().next().unwrap_or_default());
            }
        }
    }
}

/// The words of the samplers that `main`, or a function that it calls, reads outside every branch.
fn always_sampled<'t>(tokens: &[&'t str]) -> FxHashSet<&'t str> {
    let mut defined: FxHashMap<&str, Function<'t>> = FxHashMap::default();
    let (mut name, mut function, mut in_main) = ("", Function::default(), FxHashSet::default());
    let (mut depth, mut start, mut may_have_returned) = (0usize, 0, false);
    for (index, &end) in tokens.iter().enumerate().filter(|(_, t)| ["{", "}", ";"].contains(t)) {
        let words = &tokens[start..index];
        start = index + 1;
        match (depth, end) {
            (0, "{") => {
                let open = words.iter().position(|&word| word == "(").unwrap_or(0);
                let declared = if open > 0 { arguments(&words[open..]) } else { Vec::new() };
                name = words[..open].last().unwrap_or(&"");
                function.parameters = declared.iter().map(|d| *d.last().unwrap_or(&"")).collect();
                may_have_returned = false;
            }
            (1, ";") if !may_have_returned && !words.iter().any(|w| BRANCHES.contains(w)) => {
                function.follow(words, &defined);
            }
            // One text may hold a `main` for each stage.
            (1, "}") if name == "main" => in_main.extend(function.sampled.drain()),
            (1, "}") => {
                // Which of two overloads a call means cannot be told.
                let whole = std::mem::take(&mut function);
                defined.entry(name).and_modify(|first| first.sampled.clear()).or_insert(whole);
            }
            _ => {}
        }
        may_have_returned |= words.contains(&"return");
        depth = (depth + usize::from(end == "{")).saturating_sub(usize::from(end == "}"));
    }
    in_main
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_use_outside_every_branch_is_certain() {
        for (body, wanted) in [
            ("void main() { c = texture(s, p); }", true),
            ("vec4 f() { return texture(s, p); } void main() { if (a) discard; c = f(); }", true),
            ("void main() { if (a) c = texture(s, p); }", false),
            ("void main() { if (a) { x = 1; c = texture(s, p); } }", false),
            ("void main() { c = a ? texture(s, p) : b; }", false),
            ("void main() { if (a) return; c = texture(s, p); }", false),
            ("vec4 f() { return texture(s, p); } void main() { if (a) c = f(); }", false),
            ("void main() { c = vec4(textureSize(s, 0), 0, 1); }", false),
            (
                "vec4 f(int n, sampler2D t) { return texture(t, p); } void main() { c = f(g(1, 2), s); }",
                true,
            ),
            (
                "vec4 f(sampler2D t) { if (a) return b; return texture(t, p); } void main() { c = f(s); }",
                false,
            ),
            ("vec4 f(sampler2D s) { return texture(s, p); } void main() { c = f(other); }", false),
            ("void f() { c = texture(s, p); } void f(int n) {} void main() { f(1); }", false),
            ("#if V\nvoid main() {}\n#else\nvoid main() { c = texture(s, p); }\n#endif", true),
            ("{ ( } ) ; } void main( { texture( ; texture(); }", false),
            ("void main() { /* s */ c = é; // s\n }", false),
        ] {
            let sources = Sources::read(&[format!("uniform sampler2D s;\n{body}")]);
            assert_eq!(sources.always_uses("s"), wanted, "{body}");
        }
    }

    #[test]
    fn the_number_of_views_is_known_only_when_it_is_plain() {
        let views = |text: &str| Sources::read(&[text.into()]).views;
        assert_eq!(views("void main() {}"), Some(1));
        assert_eq!(views("layout(num_views = 2) in;"), Some(2));
        assert_eq!(views("layout(num_views = N) in;"), None);
    }
}
