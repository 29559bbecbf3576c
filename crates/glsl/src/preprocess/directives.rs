//! Follows the directives of one variant of a shader.

use super::condition::{Names, Value, evaluate};
use super::guesses::Guesses;
use super::lexer::{Directive, Lexed};
use super::macros::Macros;
use super::token::{Located, Spellings, Token};
use super::variant::{Renumbering, Variant};
use super::version;
use crate::budget::Budget;
use crate::diagnostic::{Result, Span, Stop};
use crate::language::features::became_core;
use crate::language::{Environment, Language, longest_webgl_name};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Branch {
    /// None has been taken yet.
    Seeking,
    /// The current one is taken.
    Taken,
    /// An earlier one was taken, or the whole `#if` is skipped.
    Done,
}

/// An open `#if`.
struct Group {
    branch: Branch,
    has_else: bool,
    span: Span,
}

pub struct Pass<'a, 't> {
    environment: &'a Environment<'a>,
    language: Language,
    spellings: &'a mut Spellings<'t>,
    budget: &'a mut Budget,
    guesses: &'a mut Guesses,
    macros: Macros,
    /// Whether the compiler's own macros are defined, where that is a guess or follows an `#undef`.
    assumed: FxHashMap<Token, bool>,
    groups: Vec<Group>,
    /// Expanded only when a macro changes, since a macro's arguments may hold an `#if`.
    unexpanded: Vec<Located>,
    pub variant: Variant,
}

impl Names for Pass<'_, '_> {
    fn value(&self, name: Token) -> Value {
        let is_extension = self.spellings.text(name).starts_with("GL_");
        match self.is_defined(name) {
            // Each extension's macro is 1. Others have values of their own.
            Value::Known(1) if !is_extension => Value::Unsure,
            Value::Known(0) if self.language.is_es => Value::Undefined(name),
            value => value,
        }
    }

    fn is_defined(&self, name: Token) -> Value {
        let own = self.macros.has(name).then_some(true).or(self.assumed.get(&name).copied());
        own.or_else(|| self.language.defines(self.spellings.text(name), self.environment))
            .map_or(Value::DependsOn(name), |is_defined| Value::Known(is_defined.into()))
    }
}

fn bare(tokens: &[Located]) -> Vec<Token> {
    tokens.iter().map(|located| located.token).collect()
}

impl<'a, 't> Pass<'a, 't> {
    pub fn new(
        environment: &'a Environment<'a>,
        language: Language,
        spellings: &'a mut Spellings<'t>,
        budget: &'a mut Budget,
        guesses: &'a mut Guesses,
    ) -> Self {
        let (macros, assumed, groups, unexpanded, variant) = Default::default();
        Self {
            environment,
            language,
            spellings,
            budget,
            guesses,
            macros,
            assumed,
            groups,
            unexpanded,
            variant,
        }
    }

    pub fn run(mut self, lexed: &Lexed) -> Variant {
        let mut left = lexed.directives.as_slice();
        if let Err(stop) = self.read(lexed, &mut left) {
            let is_line = |directive: &&Directive| {
                lexed.tokens[directive.tokens.clone()]
                    .first()
                    .is_some_and(|t| t.token == Token::LINE)
            };
            self.variant.stopped =
                Some((stop, left.iter().find(is_line).map_or(u32::MAX, |d| d.next_line)));
        }
        self.variant
    }

    fn read(&mut self, lexed: &Lexed, left: &mut &[Directive]) -> Result<()> {
        let version = self.spellings.token(self.language.version.to_string().into());
        self.macros.define(Token::VERSION_MACRO, None, &[version]);
        if self.language.is_es {
            self.macros.define(Token::GL_ES, None, &[Token::ONE]);
        }
        if self.environment.is_webgl {
            self.check_lengths(&lexed.tokens)?;
        }
        let (mut at, mut offset) = (0, 0);
        if let Some(version) = version::directive(lexed) {
            (at, *left) = (version.tokens.end, &left[1..]);
        }
        while let [directive, rest @ ..] = *left {
            self.budget.spend(1 + directive.tokens.len())?;
            self.text(&lexed.tokens[at..directive.tokens.start])?;
            self.check_continuations(lexed, offset..directive.span.end);
            self.directive(directive, &lexed.tokens[directive.tokens.clone()])?;
            (at, offset, *left) = (directive.tokens.end, directive.span.end, rest);
        }
        self.text(&lexed.tokens[at..])?;
        self.check_continuations(lexed, offset..u32::MAX);
        self.expand_text()?;
        if let Some(span) = self.macros.pasted_at.get() {
            let message = "this macro uses `##`, which GLSL ES does not have";
            self.error(span, message, "write the whole name, or pass it as an argument");
        }
        if let Some(span) = lexed.open_comment {
            return Err(Stop::at(span, "this comment never ends", "close it with `*/`"));
        }
        match self.groups.last() {
            Some(open) => Err(Stop::at(open.span, "this `#if` never ends", "add `#endif`")),
            None => Ok(()),
        }
    }

    fn error(&mut self, span: Span, message: impl Into<String>, fix: impl Into<String>) {
        self.variant.errors.add(span, message, fix);
    }

    fn check_lengths(&mut self, tokens: &[Located]) -> Result<()> {
        let most = longest_webgl_name(self.environment.is_webgl2());
        if let Some(long) = tokens.iter().find(|it| self.spellings.text(it.token).len() > most) {
            let message = format!("this is longer than the {most} characters that WebGL allows");
            self.error(long.span, message, "shorten it");
        }
        self.budget.spend(tokens.len())
    }

    fn check_continuations(&mut self, lexed: &Lexed, range: std::ops::Range<u32>) {
        let first = lexed.continuations.partition_point(|span| span.start < range.start);
        if let Some(&span) = lexed.continuations.get(first).filter(|span| span.start < range.end)
            && self.is_live()
            && self.language.is_es_100()
            && !self.environment.is_webgl
        {
            let message = "GLSL ES 1.00 cannot continue a line with a backslash";
            self.error(span, message, "write it on one line");
        }
    }

    fn is_live(&self) -> bool {
        self.groups.last().is_none_or(|group| group.branch == Branch::Taken)
    }

    fn text(&mut self, tokens: &[Located]) -> Result<()> {
        if self.is_live() {
            self.budget.spend(tokens.len())?;
            self.unexpanded.extend(tokens);
        }
        Ok(())
    }

    fn expand_text(&mut self) -> Result<()> {
        let output = &mut self.variant.tokens;
        self.macros.expand(&self.unexpanded, false, output, self.spellings, self.budget)?;
        self.unexpanded.clear();
        Ok(())
    }

    fn expand_operands(&mut self, tokens: &[Located]) -> Result<Vec<Token>> {
        let mut output = Vec::new();
        self.macros.expand(tokens, true, &mut output, self.spellings, self.budget)?;
        Ok(bare(&output))
    }

    /// The words with a space between, cut short.
    fn spelled(&self, tokens: &[Located]) -> String {
        let words: Vec<_> = tokens.iter().take(32).map(|t| self.spellings.text(t.token)).collect();
        words.join(" ")
    }

    fn expect_end(&mut self, extra: &[Located]) {
        if let [first, ..] = extra {
            self.error(first.span, "the directive has ended before this", "make it a comment");
        }
    }

    fn directive(&mut self, directive: &Directive, tokens: &[Located]) -> Result<()> {
        let (span, [first, rest @ ..]) = (directive.span, tokens) else { return Ok(()) };
        let unopened = || Stop::at(span, "no `#if` is open here", "remove it, or add the `#if`");
        match first.token {
            Token::IF | Token::IFDEF | Token::IFNDEF => {
                let branch = if self.is_live() { self.enter(tokens, span)? } else { Branch::Done };
                self.groups.push(Group { branch, has_else: false, span });
            }
            Token::ELIF | Token::ELSE => {
                let group = self.groups.pop().ok_or_else(unopened)?;
                if group.has_else {
                    self.error(span, "this `#if` already has its `#else`", "move the `#else` last");
                }
                if first.token == Token::ELSE && self.is_live() {
                    self.expect_end(rest);
                }
                let is_seeking = group.branch == Branch::Seeking;
                let branch = if is_seeking { self.enter(tokens, span)? } else { Branch::Done };
                self.groups.push(Group { branch, has_else: first.token == Token::ELSE, ..group });
            }
            Token::ENDIF => {
                self.groups.pop().ok_or_else(unopened)?;
                if self.is_live() {
                    self.expect_end(rest);
                }
            }
            _ if !self.is_live() => {}
            Token::DEFINE => self.define(rest, directive)?,
            Token::UNDEF => {
                let name = self.changed_macro(rest, span)?;
                self.expect_end(&rest[1..]);
                self.macros.remove(name);
                self.assumed.insert(name, false);
            }
            Token::LINE => self.renumber(directive, rest)?,
            Token::ERROR => {
                self.variant.has_error_directive = true;
                let message = format!("#{}", self.spelled(tokens));
                self.error(span, message, "check the conditions that lead here");
            }
            Token::VERSION => {
                let fix = "move it to the first line, before anything that the program prepends";
                return Err(Stop::at(span, "`#version` must come before everything else", fix));
            }
            Token::EXTENSION => self.extension(rest, span)?,
            Token::PRAGMA => self.pragma(rest, span),
            // Only the driver has the file.
            _ if self.spellings.text(first.token) == "include" => return Err(Stop::Unknown),
            _ => return Err(Stop::at(span, "GLSL has no such directive", "remove the line")),
        }
        Ok(())
    }

    fn macro_name(&self, operands: &[Located], span: Span) -> Result<Token> {
        let name = operands.first().map(|first| first.token);
        name.filter(|&name| self.spellings.is_name(name))
            .ok_or_else(|| Stop::at(span, "the directive needs a macro's name", "add the name"))
    }

    /// The name that a `#define` or `#undef` changes.
    fn changed_macro(&mut self, operands: &[Located], span: Span) -> Result<Token> {
        let name = self.macro_name(operands, span)?;
        let text = self.spellings.text(name);
        if text.starts_with("GL_")
            || matches!(text, "__LINE__" | "__FILE__" | "__VERSION__")
            || self.environment.is_webgl && name == Token::DEFINED
        {
            let message = format!("the macro name `{text}` belongs to the compiler");
            self.error(operands[0].span, message, "use a name of your own, without `GL_`");
        }
        self.expand_text()?;
        Ok(name)
    }

    fn define(&mut self, operands: &[Located], directive: &Directive) -> Result<()> {
        let name = self.changed_macro(operands, directive.span)?;
        let rest = bare(&operands[1..]);
        let (mut parameters, mut body) = (None, &rest[..]);
        if directive.has_parameters {
            let malformed = || {
                let fix = "list different names between `(` and `)`, with commas";
                Stop::at(directive.span, "the macro's parameters are malformed", fix)
            };
            let close = rest.iter().position(|&t| t == Token::CLOSE).ok_or_else(malformed)?;
            let (mut names, mut seen) = (Vec::new(), FxHashSet::default());
            for part in rest[1..close].split(|&t| t == Token::COMMA).filter(|_| close > 1) {
                match *part {
                    [one] if self.spellings.is_name(one) && seen.insert(one) => names.push(one),
                    _ => return Err(malformed()),
                }
            }
            (parameters, body) = (Some(names), &rest[close + 1..]);
        }
        if self.macros.define(name, parameters.as_deref(), body) {
            let message =
                format!("the macro `{}` already has another meaning", self.spellings.text(name));
            self.error(operands[0].span, message, "`#undef` it first");
        }
        Ok(())
    }

    fn extension(&mut self, operands: &[Located], span: Span) -> Result<()> {
        let &[name, Token::COLON, behaviour] = &bare(operands)[..] else {
            let fix = "write `#extension NAME : enable`";
            return Err(Stop::at(span, "this `#extension` is malformed", fix));
        };
        self.expand_text()?;
        let follows_code = !self.variant.tokens.is_empty();
        let may_be_late = self.environment.is_webgl
            && !self.environment.is_webgl2()
            && self.spellings.text(behaviour) != "disable";
        if follows_code && !may_be_late {
            let fix = "move it up, before any `precision` statement or declaration";
            self.error(span, "`#extension` must come before the shader's code", fix);
        }
        self.budget.spend(self.environment.extensions.len())?;
        let [name, behaviour] = [name, behaviour].map(|word| self.spellings.text(word));
        // What the code before it used stays allowed.
        if !(follows_code && behaviour == "disable") {
            let Variant { extensions, errors, directives, .. } = &mut self.variant;
            extensions.follow((name, behaviour, span), self.language, self.environment, errors);
            let is_needed = !became_core(name, self.language);
            directives.extend(is_needed.then(|| format!("#extension {name} : {behaviour}")));
        }
        Ok(())
    }

    fn enter(&mut self, directive: &[Located], span: Span) -> Result<Branch> {
        let (first, operands) = (directive[0].token, &directive[1..]);
        let holds = match first {
            Token::ELSE => true,
            Token::IFDEF | Token::IFNDEF => {
                let name = self.macro_name(operands, span)?;
                self.expect_end(&operands[1..]);
                self.holds(vec![Token::DEFINED, name], span)? == (first == Token::IFDEF)
            }
            _ => {
                let condition = self.expand_operands(operands)?;
                let count =
                    |tokens: &[Token]| tokens.iter().filter(|&&t| t == Token::DEFINED).count();
                if count(&condition) > count(&bare(operands)) {
                    let message = "a macro in this condition expands to `defined`";
                    self.error(span, message, "write `defined` in the condition itself");
                }
                self.holds(condition, span)?
            }
        };
        Ok(if holds { Branch::Taken } else { Branch::Seeking })
    }

    fn holds(&mut self, mut condition: Vec<Token>, span: Span) -> Result<bool> {
        loop {
            self.budget.spend(condition.len())?;
            match evaluate(&condition, self.spellings, self) {
                Some((Value::Known(number), [])) => return Ok(number != 0),
                Some((Value::Unsure, [])) => return self.guesses.next(),
                Some((Value::DependsOn(name), [])) => {
                    self.assumed.insert(name, self.guesses.next()?);
                }
                Some((Value::Undefined(name), [])) => {
                    let text = self.spellings.text(name);
                    let message =
                        format!("`{text}` is not defined, and GLSL ES does not take it as 0");
                    self.error(span, message, format!("test `defined({text})`, or define it"));
                    // Lenient compilers go on as C does.
                    let is_tested = |at: usize, all: &[Token]| {
                        all[..at].ends_with(&[Token::DEFINED])
                            || all[..at].ends_with(&[Token::DEFINED, Token::OPEN])
                    };
                    for at in 0..condition.len() {
                        if condition[at] == name && !is_tested(at, &condition) {
                            condition[at] = Token::ZERO;
                        }
                    }
                }
                _ => {
                    let fix = "use only integers, macros, `defined` and operators";
                    return Err(Stop::at(span, "the condition is malformed", fix));
                }
            }
        }
    }

    fn pragma(&mut self, operands: &[Located], span: Span) {
        match self.spelled(operands).split(' ').collect::<Vec<_>>()[..] {
            ["STDGL", "invariant", "(", "all", ")"] => {
                self.variant.directives.push("#pragma STDGL invariant(all)".into())
            }
            [_, "(", "on" | "off", ")"] => {}
            [name @ ("optimize" | "debug"), "(", _, ")"] if self.environment.is_webgl => {
                self.error(span, format!("`{name}` has an unknown value"), "write `on` or `off`")
            }
            _ => {}
        }
    }

    fn renumber(&mut self, directive: &Directive, operands: &[Located]) -> Result<()> {
        let operands = self.expand_operands(operands)?;
        let (number, rest) = evaluate(&operands, self.spellings, self).ok_or_else(|| {
            Stop::at(directive.span, "`#line` needs a number", "write `#line NUMBER`")
        })?;
        let number = number.known().ok_or(Stop::Unknown)?;
        let (from, is_of_own_line) = (directive.next_line, self.language.numbers_own_line());
        let string = evaluate(rest, self.spellings, self).map(|(value, _)| value.known());
        // Other compilers take a file's name for the string's number.
        if string.is_none() && !rest.is_empty() && self.environment.is_webgl {
            let message = "on WebGL, `#line` takes only numbers";
            self.error(directive.span, message, "give the file a number in place of its name");
        }
        let string = string.flatten();
        self.variant.renumberings.push(Renumbering { from, number, is_of_own_line, string });
        Ok(())
    }
}
