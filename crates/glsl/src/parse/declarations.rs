//! Declarations of variables, structures, blocks and functions.

use super::Parser;
use crate::check::{Declared, Inside};
use crate::diagnostic::{Result, Span, Stop};
use crate::language::words::Qualifier;
use crate::preprocess::{Located, Token};
use crate::tree::{Action, Binary, Flags, Qualifiers, Storage, Type};

impl Parser<'_, '_> {
    pub(super) fn starts_declaration(&self) -> bool {
        let first = self.peek();
        if matches!(first, Token::STRUCT | Token::PRECISION) || self.next_qualifier().is_some() {
            return true;
        }
        if !self.check.is_type(first) {
            return self.is_name(first) && first != Token::ELSE && self.is_name(self.ahead(1));
        }
        // It is a constructor if a `(` follows the type's square brackets.
        let mut depth = 0;
        let after = self.tokens[1..].iter().find(|next| {
            depth += i32::from(next.token == Token::OPEN_SQUARE);
            let is_outside = depth <= 0;
            depth -= i32::from(next.token == Token::CLOSE_SQUARE);
            is_outside
        });
        after.is_none_or(|after| after.token != Token::OPEN)
    }

    pub(super) fn declaration(&mut self) -> Result<()> {
        let start = self.span();
        if self.take(Token::PRECISION) {
            return self.default_precision(start);
        }
        let qualifiers = self.qualifiers()?;
        let is_other_name = self.peek() != Token::STRUCT && !self.check.is_type(self.peek());
        if self.take(Token::SEMICOLON) {
            self.check.defaults(&qualifiers, start.to(self.previous));
            self.push(Action::Defaults(qualifiers), start);
            return Ok(());
        }
        if self.peek() != Token::STRUCT && self.ahead(1) == Token::OPEN_BRACE {
            return self.block(qualifiers, start);
        }
        if is_other_name
            && qualifiers.storage == Storage::Plain
            && qualifiers.flags.has(Flags::INVARIANT | Flags::PRECISE)
            && matches!(self.ahead(1), Token::COMMA | Token::SEMICOLON)
        {
            return self.list_of(|parser| {
                let name = parser.name()?;
                if let Some(variable) = parser.check.qualify(qualifiers.flags, name)? {
                    parser.push(Action::Qualify(qualifiers.flags, variable), start);
                }
                Ok(())
            });
        }
        let ty = self.type_specifier()?;
        if self.take(Token::SEMICOLON) {
            self.check.allow_precision(&qualifiers, ty, start.to(self.previous));
            return Ok(());
        }
        if self.ahead(1) == Token::OPEN {
            return self.function(qualifiers, ty, start);
        }
        // The grammar lets the first name be missing.
        self.take(Token::COMMA);
        self.list_of(|parser| {
            let (name, ty) = (parser.name()?, parser.arrays(ty)?);
            let value = parser.take(Token::ASSIGN).then(|| parser.initializer()).transpose()?;
            let variable = parser.check.declare(qualifiers.clone(), ty, name, value)?;
            parser.push(Action::Declare(variable), start);
            Ok(())
        })
    }

    /// Items with commas between, and the `;` after them.
    fn list_of(&mut self, mut item: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        loop {
            item(self)?;
            if !self.take(Token::COMMA) {
                return self.expect(Token::SEMICOLON);
            }
        }
    }

    fn default_precision(&mut self, start: Span) -> Result<()> {
        let Some((word @ Qualifier::Precision(precision), feature)) = self.next_qualifier() else {
            return Err(self.unexpected("`lowp`, `mediump` or `highp`"));
        };
        let span = self.next().span;
        self.check.qualifier_word(precision.name(), word, feature, span);
        let ty = self.type_specifier()?;
        self.check.set_default_precision(precision, ty, self.previous);
        self.expect(Token::SEMICOLON)?;
        self.push(Action::DefaultPrecision(precision, ty), start);
        Ok(())
    }

    pub(super) fn type_specifier(&mut self) -> Result<Type> {
        let start = self.span();
        let ty = if self.take(Token::STRUCT) {
            let name = (self.peek() != Token::OPEN_BRACE).then(|| self.name()).transpose()?;
            let members = self.nested(Self::members)?;
            let structure = self.check.structure(name, members, start)?;
            self.push(Action::Struct(structure), start);
            Type::Struct(structure)
        } else if self.is_name(self.peek()) {
            let name = self.next();
            self.check.type_named(name)?
        } else {
            return Err(self.unexpected("a type"));
        };
        let (bracket, ty) = (self.span(), self.arrays(ty)?);
        if ty.is_array() && self.check.module.language.is_es_100() {
            let message = "GLSL ES 1.00 has no array types, and no constructors for them";
            self.check.error(bracket.to(self.previous), message, "put the length after the name");
        }
        Ok(ty)
    }

    /// The type with any `[3][2]` that follows.
    fn arrays(&mut self, element: Type) -> Result<Type> {
        let (start, mut lengths) = (self.span(), Vec::new());
        while self.take(Token::OPEN_SQUARE) {
            let is_sized = self.peek() != Token::CLOSE_SQUARE;
            lengths.push(is_sized.then(|| self.at_least(Binary::SELECTION)).transpose()?);
            self.expect(Token::CLOSE_SQUARE)?;
        }
        let span = start.to(self.previous);
        lengths.into_iter().try_rfold(element, |ty, length| self.check.array(ty, length, span))
    }

    fn members(&mut self) -> Result<Vec<Declared>> {
        self.expect(Token::OPEN_BRACE)?;
        let mut members = Vec::new();
        while !self.take(Token::CLOSE_BRACE) {
            let qualifiers = self.qualifiers()?;
            if self.peek() == Token::STRUCT {
                let message = "a structure cannot be defined inside another, or in a block";
                self.check.error(self.span(), message, "define it beforehand");
            }
            let ty = self.type_specifier()?;
            self.list_of(|parser| {
                let (name, ty) = (parser.name()?, parser.arrays(ty)?);
                parser.check.budget.spend(qualifiers.layout.len())?;
                members.push(Declared { qualifiers: qualifiers.clone(), ty, name });
                Ok(())
            })?;
        }
        if members.is_empty() {
            self.check.error(self.previous, "there must be at least one member", "add one");
        }
        Ok(members)
    }

    fn block(&mut self, qualifiers: Qualifiers, start: Span) -> Result<()> {
        let (name, members) = (self.name()?, self.members()?);
        let mut ty = self.check.block(&qualifiers, name, members)?;
        let mut instance = Located { token: Token::END, ..name };
        if self.peek() != Token::SEMICOLON {
            (instance, ty) = (self.name()?, self.arrays(ty)?);
        }
        let variable = self.check.declare(qualifiers, ty, instance, None)?;
        self.expect(Token::SEMICOLON)?;
        self.push(Action::Declare(variable), start);
        Ok(())
    }

    fn function(&mut self, qualifiers: Qualifiers, ty: Type, start: Span) -> Result<()> {
        let head = Declared { qualifiers, ty, name: self.name()? };
        self.expect(Token::OPEN)?;
        self.take_void();
        let mut parameters = Vec::new();
        self.check.is_in_parameters = true;
        while !self.take(Token::CLOSE) {
            if !parameters.is_empty() && !self.take(Token::COMMA) {
                return Err(self.unexpected("`,` or `)`"));
            }
            let (qualifiers, mut ty) = (self.qualifiers()?, self.type_specifier()?);
            let mut name = Located { token: Token::END, span: self.previous };
            if self.is_name(self.peek()) {
                (name, ty) = (self.next(), self.arrays(ty)?);
            }
            parameters.push(Declared { qualifiers, ty, name });
        }
        self.check.is_in_parameters = false;
        let has_body = self.peek() == Token::OPEN_BRACE;
        if has_body && !self.check.scopes.is_global() {
            let fix = "add the `}` that is missing before it";
            return Err(Stop::at(head.name.span, "a function cannot be inside another", fix));
        }
        let function = self.check.function(head, &parameters, has_body)?;
        if has_body {
            self.check.start_body(function, &parameters);
            let body = self.body(Inside::Block)?;
            self.check.end_body(function, body);
            self.push(Action::Define(function), start);
        } else {
            self.expect(Token::SEMICOLON)?;
            self.push(Action::Prototype(function), start);
        }
        Ok(())
    }
}
