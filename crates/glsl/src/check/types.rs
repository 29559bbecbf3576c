//! Type names, arrays, structures and blocks.

use super::checker::{Checker, Declared, Member, Node};
use super::scopes::Symbol;
use crate::budget::MAX_NESTING;
use crate::diagnostic::{Result, Span, Stop};
use crate::language::features::Feature;
use crate::language::variables::PER_VERTEX;
use crate::language::words;
use crate::preprocess::{Located, Token};
use crate::tree::{
    Array, Contents, Flags, Handle, Length, Qualifiers, Scope, Storage, Struct, Type, Variable,
};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// Each use of an array's type goes through its dimensions.
const MAX_DIMENSIONS: usize = 16;

impl<'a> Checker<'a> {
    pub fn is_type(&self, name: Token) -> bool {
        match self.scopes.find(name) {
            Some(symbol) => matches!(symbol, Symbol::Struct(_)),
            None => words::type_named(self.spellings.text(name)).is_some(),
        }
    }

    pub fn type_named(&mut self, name: Located) -> Result<Type> {
        let text = self.text(name);
        match (self.scopes.find(name.token), words::type_named(text)) {
            (Some(Symbol::Struct(structure)), _) => Ok(Type::Struct(structure)),
            (None, Some((ty, feature))) => {
                self.require(feature, name.span, format_args!("`{text}`"));
                Ok(ty)
            }
            _ => {
                let fix = "name a type of GLSL ES, or a structure that is defined before this line";
                Err(Stop::at(name.span, format!("`{text}` is not a type"), fix))
            }
        }
    }

    /// Whether two types may be the same.
    pub(super) fn is_same(&self, a: Type, b: Type) -> bool {
        match (a, b) {
            (Type::Unknown, _) | (_, Type::Unknown) => true,
            (Type::Array(a), Type::Array(b)) => {
                let (a, b) = (self.module[a], self.module[b]);
                !matches!((a.length, b.length), (Length::Known(a), Length::Known(b)) if a != b)
                    && self.is_same(a.element, b.element)
            }
            _ => a == b,
        }
    }

    pub(super) fn array_of(&mut self, element: Type, length: Length) -> Type {
        let (array, arrays) = (Array { element, length }, &mut self.module.arrays);
        Type::Array(*self.indexes.arrays.entry(array).or_insert_with(|| arrays.add(array)))
    }

    /// The type with the lengths that it leaves open taken from another.
    pub(super) fn sized_like(&mut self, ty: Type, other: Type) -> Type {
        let (Type::Array(own), Type::Array(other)) = (ty, other) else { return ty };
        let (own, other) = (self.module[own], self.module[other]);
        let element = self.sized_like(own.element, other.element);
        self.array_of(
            element,
            if own.length == Length::Unsized { other.length } else { own.length },
        )
    }

    pub(super) fn is_unsized(&self, ty: Type) -> bool {
        self.module.lengths(ty).any(|length| length == Length::Unsized)
    }

    pub fn array(&mut self, element: Type, length: Option<Node>, span: Span) -> Result<Type> {
        if self.module.lengths(element).count() == MAX_DIMENSIONS {
            return Err(Stop::Unknown);
        }
        if element.is_array() {
            self.require(Feature::Es310, span, "an array of arrays");
        }
        let Some(length) = length else { return Ok(self.array_of(element, Length::Unsized)) };
        if self.ty(length) != Type::UINT {
            self.require_type(length, Type::INT, "an array's length");
        }
        self.require_constant(length, "an array's length", "use a literal, a macro or a `const`");
        let known = self.module.integer(length);
        if known.is_some_and(|count| count <= 0) {
            let fix = "leave the array out when it would be empty";
            self.error(self.span(length), "an array needs at least one element", fix);
        }
        let known = known.filter(|&count| count > 0).map(|count| Length::Known(count as u32));
        Ok(self.array_of(element, known.unwrap_or(Length::Constant(length))))
    }

    pub(super) fn member(&self, ty: Type, name: &str) -> Option<Member> {
        let Type::Struct(structure) = ty else { return None };
        let members: &rustc_hash::FxHashMap<(_, &str), _> = &self.indexes.members;
        members.get(&(structure, name)).copied()
    }

    pub(super) fn add_struct(
        &mut self,
        name: &str,
        members: Vec<(&'a str, Handle<Variable>)>,
        is_block: bool,
    ) -> Handle<Struct> {
        let (mut all, mut identity) = (Contents::default(), [FxBuildHasher.hash_one(name); 2]);
        let structure = self.module.structs.add(Struct {
            name: name.into(),
            members: members.iter().map(|&(_, member)| member).collect(),
            is_block,
            contents: all,
            identity,
        });
        for (name, member) in members {
            let Variable { ty, ref qualifiers, span, .. } = self.module[member];
            let (own, of_type) =
                (self.module.contents(ty), self.module.identity(ty, qualifiers.precision));
            identity = [0, 1].map(|at| FxBuildHasher.hash_one((identity[at], name, of_type[at])));
            if self.indexes.members.insert((structure, name), (member, all.components)).is_some() {
                self.error(span, format!("there is already a member `{name}`"), "rename one");
            }
            all = Contents {
                components: all.components.saturating_add(own.components),
                has_bool: all.has_bool || own.has_bool,
                has_integer: all.has_integer || own.has_integer,
                has_opaque: all.has_opaque || own.has_opaque,
                has_array: all.has_array || own.has_array,
                has_unknown_length: all.has_unknown_length || own.has_unknown_length,
                depth: all.depth.max(own.depth + 1),
            };
        }
        let added = &mut self.module.structs[structure];
        (added.contents, added.identity) = (all, identity);
        structure
    }

    fn add_members(&mut self, members: Vec<Declared>) -> Result<Vec<(&'a str, Handle<Variable>)>> {
        let add = |member: Declared| {
            if self.module.contents(member.ty).depth >= MAX_NESTING {
                return Err(Stop::Unknown);
            }
            Ok((self.text(member.name), self.add_variable(member, Scope::Member)?))
        };
        members.into_iter().map(add).collect()
    }

    pub fn structure(
        &mut self,
        name: Option<Located>,
        members: Vec<Declared>,
        start: Span,
    ) -> Result<Handle<Struct>> {
        for Declared { qualifiers, ty, name } in &members {
            self.allow_name(*name);
            self.require_sized(*ty, *name);
            self.allow_only_precision(qualifiers, name.span, "a member of a structure");
        }
        if self.is_in_parameters && (self.has(Feature::Es300) || self.environment.is_webgl) {
            let message = "a structure cannot be defined among parameters";
            self.error(start, message, "define it beforehand");
        }
        let members = self.add_members(members)?;
        let structure = self.add_struct(name.map_or("", |name| self.text(name)), members, false);
        name.into_iter().for_each(|name| self.declare_name(name, Symbol::Struct(structure)));
        Ok(structure)
    }

    /// The type of an interface block.
    pub fn block(
        &mut self,
        block: &Qualifiers,
        name: Located,
        mut members: Vec<Declared>,
    ) -> Result<Type> {
        let (text, storage) = (self.text(name), block.storage);
        self.check_block(storage, name.span);
        self.declare_name(name, Symbol::Block);
        if !self.indexes.blocks.insert((name.token, storage)) {
            self.error(name.span, format!("there is already a block `{text}`"), "rename one");
        }
        let count = members.len();
        for (at, Declared { qualifiers, ty, name }) in members.iter_mut().enumerate() {
            if text != PER_VERTEX {
                self.allow_name(*name);
            }
            if storage != Storage::Buffer || at + 1 < count {
                self.require_sized(*ty, *name);
            }
            if ![Storage::Plain, storage].contains(&qualifiers.storage) {
                let message =
                    format!("a member of this block cannot be `{}`", qualifiers.storage.name());
                self.error(name.span, message, "remove the word");
            }
            if self.module.contents(*ty).has_opaque {
                let fix = "declare it as a uniform of its own";
                self.error(name.span, "a sampler or an image cannot be in a block", fix);
            }
            qualifiers.storage = storage;
            let flags = qualifiers.flags | block.flags.without(Flags::PATCH);
            self.check_member(&Qualifiers { flags, ..qualifiers.clone() }, *ty, name.span);
            if storage == Storage::Buffer {
                qualifiers.flags = flags;
            }
        }
        let members = self.add_members(members)?;
        Ok(Type::Struct(self.add_struct(text, members, true)))
    }
}
