//! Writes a shader so that a native compiler gives it the meaning that it has in a browser.

use super::expressions::{expression, operand, typed};
use super::statements::{assignments, directives, head, statement};
use super::writer::Writer;
use crate::language::{Stage, has_word};
use crate::tree::{
    Action, Binary, Constant, Expression, Handle, Module, Scope, Statement, Storage, Variable,
};

const ZEROED_BUILT_INS: &str = "gl_Position gl_FragColor gl_FragDepth gl_FragDepthEXT";

struct AsBrowser<'m>(&'m Module, String);

/// The initial value of a global, if it is one that only browsers take.
fn late_value(module: &Module, variable: &Variable) -> Option<Handle<Expression>> {
    let value = variable.initializer.filter(|_| variable.scope == Scope::Global);
    value.filter(|&value| module[value].constant == Constant::No)
}

/// Whether a browser sets it to zero.
pub fn starts_at_zero(module: &Module, variable: &Variable) -> bool {
    let is_unset = match (variable.qualifiers.storage, variable.scope) {
        (Storage::Plain, Scope::Local | Scope::Global) => {
            variable.initializer.is_none() && variable.is_named
        }
        (Storage::Out, Scope::Parameter) => !variable.name.is_empty(),
        // A fragment shader does not have an output that it never writes.
        (Storage::Out, Scope::Global) => variable.is_written || module.stage == Stage::Vertex,
        (Storage::Out, Scope::BuiltIn) => {
            variable.is_written && has_word(ZEROED_BUILT_INS, &variable.name)
        }
        _ => false,
    };
    is_unset && !module.contents(variable.ty).has_unknown_length
}

impl AsBrowser<'_> {
    fn start(&mut self, handle: Handle<Variable>) {
        let (module, variable) = (self.0, &self.0[handle]);
        if let Some(value) = late_value(module, variable) {
            self.put(&format!("{} = ", variable.name));
            operand(self, value, Binary::ASSIGNMENT);
            self.put(";\n");
        } else if starts_at_zero(module, variable) {
            self.put(&assignments(module, handle, "0.0"));
        }
    }

    fn declare(&mut self, at: Handle<Statement>, handle: Handle<Variable>) {
        let (module, variable) = (self.0, &self.0[handle]);
        let is_plain_uniform =
            variable.qualifiers.storage == Storage::Uniform && module.block(handle).is_none();
        if late_value(module, variable).is_some() {
            typed(self, variable.qualifiers.precision, variable.ty, &variable.name);
            self.put(";\n");
        // Browsers compare a uniform's precisions only if both stages use it.
        } else if variable.is_named || !is_plain_uniform {
            statement(self, at);
        }
        if variable.scope == Scope::Local {
            self.start(handle);
        }
    }
}

impl<'m> Writer<'m> for AsBrowser<'m> {
    fn module(&self) -> &'m Module {
        self.0
    }

    fn text(&mut self) -> &mut String {
        &mut self.1
    }

    fn expression(&mut self, handle: Handle<Expression>) {
        expression(self, handle);
    }

    fn statement(&mut self, handle: Handle<Statement>) {
        let module = self.0;
        match module[handle].action {
            Action::Declare(variable) => self.declare(handle, variable),
            Action::Define(function) => {
                head(self, &module[function]);
                self.put(" {\n");
                module[function].parameters.iter().for_each(|&parameter| self.start(parameter));
                module[function].body.into_iter().for_each(|body| self.statement(body));
                self.put("}\n");
            }
            _ => statement(self, handle),
        }
    }
}

/// Its variables start at zero, its globals get their values when `main` starts, and its blocks
/// are `std140`. The shader has a `main`, and no name that starts with `webgl_`.
pub fn as_browser(mut module: Module) -> String {
    // Mesa reserves words such as `packed`, and refuses overloads of built-in functions.
    for at in module.variables.handles() {
        if module[at].is_private() && !module[at].name.is_empty() {
            module.variables[at].name = format!("webgl_{}", module[at].name).into();
        }
    }
    for at in module.functions.handles() {
        module.functions[at].name = format!("webgl_{}", module[at].name).into();
    }
    let module = &module;
    let mut writer = AsBrowser(module, String::new());
    directives(&mut writer);
    writer.put(if module.language.is_es_100() { "" } else { "layout(std140) uniform;\n" });
    module.globals.iter().for_each(|&global| writer.statement(global));
    writer.put("void main() {\n");
    let is_global =
        |&at: &Handle<Variable>| matches!(module[at].scope, Scope::Global | Scope::BuiltIn);
    module.variables.handles().filter(is_global).for_each(|variable| writer.start(variable));
    writer.1 + "webgl_main();\n}\n"
}
