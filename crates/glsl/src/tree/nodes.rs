//! The types, expressions, declarations and statements, which all refer to one another.

use super::arena::Handle;
use super::basic::{Opaque, Precision, Scalar};
use super::operators::{Binary, Unary};
use super::qualifiers::{Flags, Storage};
use crate::diagnostic::Span;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// Of an expression with an error, or of one that only desktop GLSL has. It suits any use.
    Unknown,
    Void,
    /// With its columns and rows. A vector has one column.
    Numeric(Scalar, u8, u8),
    Opaque(Opaque),
    AtomicCounter,
    Struct(Handle<Struct>),
    /// Equal arrays have one handle.
    Array(Handle<Array>),
}

impl Type {
    pub const BOOL: Self = Self::vector(Scalar::Bool, 1);
    pub const INT: Self = Self::vector(Scalar::Int, 1);
    pub const UINT: Self = Self::vector(Scalar::Uint, 1);
    pub const FLOAT: Self = Self::vector(Scalar::Float, 1);

    pub const fn vector(scalar: Scalar, size: u8) -> Self {
        Self::Numeric(scalar, 1, size)
    }

    pub fn scalar(self) -> Option<Scalar> {
        if let Self::Numeric(scalar, ..) = self { Some(scalar) } else { None }
    }

    /// Its columns and rows.
    pub fn shape(self) -> Option<(u8, u8)> {
        if let Self::Numeric(_, columns, rows) = self { Some((columns, rows)) } else { None }
    }

    pub fn is_matrix(self) -> bool {
        matches!(self, Self::Numeric(_, 2.., _))
    }

    pub fn is_array(self) -> bool {
        matches!(self, Self::Array(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Length {
    Known(u32),
    /// A constant whose value only the driver has.
    Constant(Handle<Expression>),
    Unsized,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Array {
    pub element: Type,
    pub length: Length,
}

/// The kinds of thing that are in a type, at any depth.
#[derive(Clone, Copy, Debug, Default)]
pub struct Contents {
    /// An array whose length is not known counts as one element.
    pub components: u32,
    pub has_bool: bool,
    pub has_integer: bool,
    pub has_opaque: bool,
    pub has_array: bool,
    pub has_unknown_length: bool,
    /// How many structures are inside one another.
    pub depth: u16,
}

/// A structure, or the members of an interface block.
pub struct Struct {
    /// Empty if it has none.
    pub name: Box<str>,
    pub members: Vec<Handle<Variable>>,
    pub is_block: bool,
    pub contents: Contents,
    /// Equal for structures of two shaders if they are declared alike: apart from precisions, and
    /// with them.
    pub identity: [u64; 2],
}

#[derive(Clone, Debug)]
pub struct Layout {
    pub name: Box<str>,
    pub value: Option<Handle<Expression>>,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub struct Qualifiers {
    /// A `const in` parameter is `Const`.
    pub storage: Storage,
    pub flags: Flags,
    /// In a variable, the default precision has been filled in.
    pub precision: Option<Precision>,
    pub layout: Vec<Layout>,
}

impl Qualifiers {
    /// The last of a name counts.
    pub fn layout(&self, name: &str) -> Option<&Layout> {
        self.layout.iter().rfind(|layout| *layout.name == *name)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constant {
    No,
    /// A constant expression whose value is undefined, or is left to the driver.
    Unknown,
    /// The index of its first component in `Module::values`.
    Known(u32),
}

/// The comments name the operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Literal,
    Variable(Handle<Variable>),
    Unary(Unary),
    Binary(Binary),
    /// The target and the value.
    Assign(Option<Binary>),
    /// The condition and the two choices.
    Select,
    /// The array, vector or matrix, and the index.
    Index,
    Field(Handle<Variable>),
    /// The type says how many of the components count.
    Swizzle([u8; 4]),
    Length,
    Construct,
    Call(Handle<Function>),
    BuiltIn(Handle<Box<str>>),
    /// What could not be resolved. Its operands are still evaluated.
    Unknown,
}

pub struct Expression {
    pub operation: Operation,
    pub(crate) operands: Range<u32>,
    pub ty: Type,
    /// What it is computed in. Booleans and structures have none.
    pub precision: Option<Precision>,
    pub constant: Constant,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    BuiltIn,
    Global,
    Parameter,
    Local,
    /// Of a structure or a block. One of a block has the block's storage.
    Member,
}

pub struct Variable {
    /// Empty for a parameter that has none, and for a block with no instance name.
    pub name: Box<str>,
    pub ty: Type,
    pub qualifiers: Qualifiers,
    pub scope: Scope,
    pub initializer: Option<Handle<Expression>>,
    pub constant: Constant,
    /// Whether any code names it, even code that never runs.
    pub is_named: bool,
    /// Likewise, whether any code writes to it.
    pub is_written: bool,
    pub span: Span,
}

impl Variable {
    /// Whether nothing outside the shader knows of it.
    pub fn is_private(&self) -> bool {
        match self.scope {
            Scope::Local | Scope::Parameter => true,
            Scope::Global => matches!(self.qualifiers.storage, Storage::Plain | Storage::Const),
            _ => false,
        }
    }
}

pub struct Function {
    pub name: Box<str>,
    pub result: Type,
    pub precision: Option<Precision>,
    pub parameters: Vec<Handle<Variable>>,
    pub body: Option<Handle<Statement>>,
    /// Each call in its body, even one that never runs.
    pub calls: Vec<(Handle<Function>, Span)>,
    pub span: Span,
}

pub enum Action {
    /// A variable, or an interface block.
    Declare(Handle<Variable>),
    Struct(Handle<Struct>),
    Prototype(Handle<Function>),
    Define(Handle<Function>),
    DefaultPrecision(Precision, Type),
    /// Such as `layout(std140) uniform;`.
    Defaults(Qualifiers),
    /// Such as `invariant gl_Position;`.
    Qualify(Flags, Handle<Variable>),
    Evaluate(Handle<Expression>),
    Block(Vec<Handle<Statement>>),
    If(Handle<Expression>, Handle<Statement>, Option<Handle<Statement>>),
    /// A `for` or a `while`. Its condition is a `Declare` or an `Evaluate`.
    Loop {
        start: Vec<Handle<Statement>>,
        condition: Option<Handle<Statement>>,
        step: Option<Handle<Expression>>,
        body: Handle<Statement>,
    },
    DoWhile(Handle<Statement>, Handle<Expression>),
    Switch(Handle<Expression>, Handle<Statement>),
    /// `None` is `default`.
    Case(Option<Handle<Expression>>),
    Break,
    Continue,
    Discard,
    Return(Option<Handle<Expression>>),
}

pub struct Statement {
    pub action: Action,
    pub span: Span,
}
