//! Appendix A of GLSL ES 1.00: the only loops and indices that browsers accept in that language.

use super::checker::{Checker, Node};
use crate::language::Stage;
use crate::tree::{
    Action, Binary, Constant, Handle, Operation, Statement, Storage, Type, Variable,
};
use rustc_hash::FxHashMap;

/// Each loop's index, and the expression that steps it.
type Indices = FxHashMap<Handle<Variable>, Option<Node>>;

const FORM: &str =
    "write `for (int i = 0; i < MOST; i++)` with a constant `MOST`, and leave early with `break`";

impl Checker<'_> {
    pub(super) fn check_appendix_a(&mut self) {
        let indices: Indices =
            self.module.statements.handles().filter_map(|at| self.check_loop(at)).collect();
        for node in self.module.expressions.handles() {
            if self.module[node].operation == Operation::Index {
                self.check_index(node, &indices);
            }
            let is_index = |target: &Node| {
                let step = self.module.root(*target).and_then(|root| indices.get(&root));
                step.is_some_and(|&step| step != Some(node))
            };
            if let Some(target) = self.written_by(node).into_iter().find(is_index) {
                let message = "WebGL lets only the loop's own step change its index";
                self.error(self.span(target), message, "change a copy of the index");
            }
        }
    }

    fn written_by(&self, node: Node) -> Vec<Node> {
        let operands = self.module.operands(node);
        match self.module[node].operation {
            Operation::Assign(_) => vec![operands[0]],
            Operation::Unary(operator) if operator.writes() => vec![operands[0]],
            Operation::Call(function) => {
                let is_out = |parameter: &Handle<Variable>| {
                    let storage = self.module[*parameter].qualifiers.storage;
                    matches!(storage, Storage::Out | Storage::InOut)
                };
                let pairs = self.module[function].parameters.iter().zip(operands);
                pairs.filter(|(parameter, _)| is_out(parameter)).map(|(_, &node)| node).collect()
            }
            _ => Vec::new(),
        }
    }

    fn is_constant(&self, node: Node) -> bool {
        self.module[node].constant != Constant::No || self.ty(node) == Type::Unknown
    }

    /// Gives a loop's index and its step.
    fn check_loop(&mut self, at: Handle<Statement>) -> Option<(Handle<Variable>, Option<Node>)> {
        let Statement { ref action, span } = self.module[at];
        let (start, condition, step) = match *action {
            Action::Loop { ref start, condition, step, .. } => (&start[..], condition, step),
            Action::DoWhile(..) => (&[][..], None, None),
            _ => return None,
        };
        let declared = match start.first().map(|&first| &self.module[first].action) {
            Some(&Action::Declare(index)) if start.len() == 1 => Some(index),
            _ => None,
        };
        let Some(index) =
            declared.filter(|&it| matches!(self.module[it].ty, Type::INT | Type::FLOAT))
        else {
            let message = "WebGL has only `for` loops that declare one `int` or `float` index";
            self.error(span, message, FORM);
            return None;
        };
        let is_on_index = |node: Node| match *self.module.operands(node) {
            [first, ref rest @ ..] => {
                self.module[first].operation == Operation::Variable(index)
                    && rest.iter().all(|&other| self.is_constant(other))
            }
            [] => false,
        };
        let compares = |node: Node| {
            use Binary::*;
            let is_comparison = matches!(
                self.module[node].operation,
                Operation::Binary(Less | Greater | AtMost | AtLeast | Equal | Unequal)
            );
            is_comparison && is_on_index(node)
        };
        let steps = |node: Node| match self.module[node].operation {
            Operation::Unary(operator) => operator.writes() && is_on_index(node),
            Operation::Assign(Some(Binary::Add | Binary::Subtract)) => is_on_index(node),
            _ => false,
        };
        let first = self.module[index].initializer;
        let condition = condition.and_then(|condition| self.module.condition(condition));
        let (part, rule) = match () {
            _ if !first.is_some_and(|first| self.is_constant(first)) => {
                (first, "start at a constant")
            }
            _ if !condition.is_some_and(compares) => (condition, "be compared with a constant"),
            _ if !step.is_some_and(steps) => (step, "go up or down by a constant"),
            _ => return Some((index, step)),
        };
        let span = part.map_or(span, |part| self.span(part));
        self.error(span, format!("on WebGL, a loop's index must {rule}"), FORM);
        None
    }

    fn check_index(&mut self, node: Node, indices: &Indices) {
        let &[base, index] = self.module.operands(node) else { return };
        let is_vertex = self.module.stage == Stage::Vertex;
        // Browsers make the exception for the uniform itself, and not for a part of it.
        let is_uniform = matches!(self.module[base].operation, Operation::Variable(variable)
            if self.module[variable].qualifiers.storage == Storage::Uniform);
        let varies = |part: Node| match self.module[part].operation {
            Operation::Variable(variable) => {
                !self.is_constant(part) && !indices.contains_key(&variable)
            }
            operation => matches!(operation, Operation::Call(_)),
        };
        if !(is_vertex && is_uniform) && self.module.parts(index).any(varies) {
            let message = match is_vertex {
                true => "on WebGL, only a whole uniform takes an index that varies",
                false => "on WebGL, an index may use only constants and the indices of loops",
            };
            let fix = "loop over the elements, and pick the one where `i` equals your index";
            self.error(self.span(index), message, fix);
        }
    }
}
