//! Prototypes and definitions of functions.

use super::checker::{Checker, Declared};
use super::scopes::Symbol;
use crate::diagnostic::Result;
use crate::language::features::Feature;
use crate::tree::{Flags, Function, Handle, Qualifiers, Scope, Statement, Storage, Type, Variable};

impl Checker<'_> {
    fn parameter(&mut self, declared: &Declared) -> Result<Handle<Variable>> {
        let &Declared { ref qualifiers, ty, name } = declared;
        let storage = match qualifiers.storage {
            Storage::Plain => Storage::In,
            written => written,
        };
        let mut others =
            Qualifiers { flags: qualifiers.flags.without(Flags::MEMORY), ..qualifiers.clone() };
        if !matches!(storage, Storage::Uniform | Storage::Buffer | Storage::Shared) {
            others.storage = Storage::Plain;
        }
        self.allow_name(name);
        self.allow_only_precision(&others, name.span, "a parameter");
        self.require_sized(ty, name);
        if matches!(storage, Storage::Out | Storage::InOut) && self.module.contents(ty).has_opaque {
            self.error(name.span, "a sampler or an image cannot be passed out", "make it `in`");
        }
        let qualifiers = Qualifiers { storage, ..qualifiers.clone() };
        self.add_variable(Declared { qualifiers, ty, name }, Scope::Parameter)
    }

    fn check_head(&mut self, Declared { qualifiers, ty, name }: &Declared, types: &[Type]) {
        let (text, span, contents) = (self.text(*name), name.span, self.module.contents(*ty));
        self.allow_only_precision(qualifiers, span, "a function's result");
        self.require_sized(*ty, *name);
        if contents.has_array {
            self.require(Feature::Es300, span, "returning an array");
        }
        if contents.has_opaque {
            self.error(
                span,
                "a function cannot return a sampler or an image",
                "return what it gives",
            );
        }
        if !self.scopes.is_global() {
            self.error(span, "a function must be declared outside functions", "move it out");
        }
        if text == "main" && (*ty != Type::Void || !types.is_empty()) {
            self.error(span, "`main` takes and returns nothing", "write `void main()`");
        }
        if self.module.language.is_es_100() && self.has_built_in(*name, types) {
            let message = format!("this redefines the built-in function `{text}`");
            self.error(span, message, "rename it, or use the built-in one");
        }
    }

    /// The function that a prototype or a definition is of.
    pub fn function(
        &mut self,
        head: Declared,
        parameters: &[Declared],
        has_body: bool,
    ) -> Result<Handle<Function>> {
        let (name, text) = (head.name, self.text(head.name));
        let types: Vec<_> = parameters.iter().map(|parameter| parameter.ty).collect();
        self.check_head(&head, &types);
        self.declare_name(name, Symbol::Functions);
        let new = Function {
            name: text.into(),
            result: head.ty,
            precision: self.declared_precision(&head.qualifiers, head.ty, name.span),
            parameters: parameters.iter().map(|p| self.parameter(p)).collect::<Result<_>>()?,
            body: None,
            calls: Vec::new(),
            span: name.span,
        };
        let overloads = self.indexes.overloads.get(&name.token).map_or(&[][..], Vec::as_slice);
        self.budget.spend((1 + overloads.len()) * (1 + types.len()) + text.len() / 8)?;
        let earlier = overloads.iter().copied().find(|&other| {
            let others = &self.module[other].parameters;
            others.len() == types.len()
                && others.iter().zip(&types).all(|(&p, &ty)| self.is_same(self.module[p].ty, ty))
        });
        let function = match earlier {
            Some(earlier) => {
                self.check_agreement(earlier, &new, has_body);
                if has_body {
                    self.module.functions[earlier] = new;
                }
                earlier
            }
            None => {
                let function = self.module.functions.add(new);
                self.indexes.overloads.entry(name.token).or_default().push(function);
                function
            }
        };
        if !has_body
            && !self.indexes.prototypes.insert(function)
            && self.module.language.is_es_100()
        {
            let message = format!("`{text}` already has a prototype");
            self.error(name.span, message, "remove one of the two");
        }
        Ok(function)
    }

    fn check_agreement(&mut self, earlier: Handle<Function>, new: &Function, has_body: bool) {
        let (old, name) = (&self.module[earlier], &new.name);
        let said = |&parameter: &Handle<Variable>| {
            let Qualifiers { storage, precision, .. } = self.module[parameter].qualifiers;
            (storage, precision)
        };
        if has_body && old.body.is_some() {
            self.error(new.span, format!("`{name}` is already defined"), "remove one of the two");
        } else if !self.is_same(old.result, new.result)
            || old.parameters.iter().map(said).ne(new.parameters.iter().map(said))
        {
            let message = format!("`{name}` was declared with another result, or other qualifiers");
            self.error(new.span, message, "make the two declarations the same");
        }
    }

    pub fn start_body(&mut self, function: Handle<Function>, parameters: &[Declared]) {
        self.current = Some((function, false));
        self.scopes.enter();
        for (at, parameter) in parameters.iter().enumerate() {
            self.declare_name(
                parameter.name,
                Symbol::Variable(self.module[function].parameters[at]),
            );
        }
        // Only there may a local variable hide a parameter.
        if self.module.language.is_es_100() && !self.environment.is_webgl {
            self.scopes.enter();
        }
    }

    pub fn end_body(&mut self, function: Handle<Function>, body: Handle<Statement>) {
        while !self.scopes.is_global() {
            self.scopes.leave();
        }
        self.module.functions[function].body = Some(body);
        let Function { ref name, result, span, .. } = self.module[function];
        if self.current.take().is_some_and(|(_, returns)| !returns) && result != Type::Void {
            let message = format!("`{name}` never returns its {}", self.show(result));
            self.error(span, message, "add a `return`, or make it `void`");
        }
    }

    pub(super) fn check_recursion(&mut self) {
        let count = self.module.functions.all().len();
        // For each function, how many of its calls have been followed, and whether it is on the path.
        let (mut followed, mut is_open) = (vec![0; count], vec![false; count]);
        let mut path = Vec::new();
        for first in self.module.functions.handles() {
            path.push(first);
            while let Some(&caller) = path.last() {
                let call = self.module[caller].calls.get(followed[caller.index()]);
                followed[caller.index()] += 1;
                is_open[caller.index()] = call.is_some();
                match call {
                    Some(&(callee, span)) if is_open[callee.index()] => {
                        let message = format!("`{}` calls itself", self.module[callee].name);
                        self.error(span, message, "use a loop; GLSL has no recursion");
                    }
                    Some(&(callee, _)) => path.push(callee),
                    None => drop(path.pop()),
                }
            }
        }
    }
}
