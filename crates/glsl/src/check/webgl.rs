//! What browsers forbid in a shader, and GLSL ES allows.

use super::checker::{Checker, Node};
use crate::tree::{Binary, Constant, Operation, Scope, Type, Variable};

const DEEPEST_STRUCTURE: u16 = 4;
/// This and the next are not in the specification, but in ANGLE's translator, which browsers share.
const VARIABLE_BYTES_LIMIT: u32 = 64 << 10;
const DEEPEST_EXPRESSION: u16 = 256;

impl Checker<'_> {
    pub(super) fn check_for_webgl(&mut self) {
        if self.module.language.is_es_100() {
            self.check_appendix_a();
        }
        self.module.expressions.handles().for_each(|node| self.check_operands(node));
        self.check_depths();
        for handle in self.module.variables.handles() {
            let Variable { ty, scope, span, .. } = self.module[handle];
            let contents = self.module.contents(ty);
            if self.module[handle].is_private() && contents.components >= VARIABLE_BYTES_LIMIT / 4 {
                let most = VARIABLE_BYTES_LIMIT >> 10;
                let message = format!("in a browser, a variable must be smaller than {most} KiB");
                self.error(span, message, "make it smaller, or keep the data in a texture");
            }
            if scope == Scope::Member && contents.depth >= DEEPEST_STRUCTURE {
                let message = format!("WebGL nests structures at most {DEEPEST_STRUCTURE} deep");
                self.error(span, message, "move this member's own members up a level");
            }
        }
    }

    fn check_depths(&mut self) {
        // A node's operands come before it. Browsers fold constants first.
        let mut depths: Vec<u16> = Vec::new();
        for node in self.module.expressions.handles() {
            let is_folded = self.module[node].constant != Constant::No;
            let below = self.module.operands(node).iter().map(|it| depths[it.index()]).max();
            let depth = 1 + below.filter(|_| !is_folded).unwrap_or(0);
            if depth > DEEPEST_EXPRESSION {
                let message = format!("browsers nest at most {DEEPEST_EXPRESSION} operations");
                return self.error(self.span(node), message, "split it into several statements");
            }
            depths.push(depth);
        }
    }

    fn check_operands(&mut self, node: Node) {
        let (is_webgl2, operands) = (self.environment.is_webgl2(), self.module.operands(node));
        let is_unusable = |operand: &Node| {
            let ty = self.ty(*operand);
            self.module.contents(ty).has_array || is_webgl2 && ty == Type::Void
        };
        let (message, fix) = match self.module[node].operation {
            // The specification allows a structure with no array, and no browser does.
            Operation::Select if is_unusable(&node) || matches!(self.ty(node), Type::Struct(_)) => {
                (format!("on WebGL, `?:` cannot choose {}", self.show(self.ty(node))), "use `if`")
            }
            Operation::Binary(Binary::Sequence) if is_webgl2 => {
                let Some(&operand) = operands.iter().find(|it| is_unusable(it)) else { return };
                let message =
                    format!("on WebGL 2, `,` cannot take {}", self.show(self.ty(operand)));
                (message, "write separate statements")
            }
            Operation::Call(function) if self.module[function].body.is_none() => {
                let name = &self.module[function].name;
                (format!("`{name}` is called, and never defined"), "give it a body")
            }
            Operation::Index if is_webgl2 && self.is_fragment_data(operands[0]) => {
                let fix = "use `gl_FragData[0]`, or the outputs of `#version 300 es`";
                let index = operands[1];
                return self.require_constant(index, "on WebGL 2, an index of `gl_FragData`", fix);
            }
            _ => return,
        };
        self.error(self.span(node), message, fix);
    }

    fn is_fragment_data(&self, node: Node) -> bool {
        self.module.root(node).is_some_and(|root| *self.module[root].name == *"gl_FragData")
            && self.ty(node).is_array()
    }
}
