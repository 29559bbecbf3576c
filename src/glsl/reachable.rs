//! Finds the names that a shader's `main` uses, itself or through the functions that it calls.

use super::token::{Spellings, Token};
use rustc_hash::{FxHashMap, FxHashSet};

/// Only members of uniform blocks are looked up, so it is empty for a shader with no block or
/// structure.
pub fn names<'a>(tokens: &[Token], spellings: &'a Spellings<'_>) -> FxHashSet<&'a str> {
    // Overloads count as one function.
    let mut bodies: FxHashMap<&str, Vec<&[Token]>> = FxHashMap::default();
    let (mut depth, mut start, mut function, mut has_block) = (0_usize, 0, "", false);
    for (at, &token) in tokens.iter().enumerate().skip(1) {
        match token {
            Token::OPEN if depth == 0 => function = spellings.text(tokens[at - 1]),
            Token::OPEN_BRACE if depth == 0 => start = at,
            Token::CLOSE_BRACE if depth == 1 && start > 0 => match tokens[start - 1] {
                Token::CLOSE => bodies.entry(function).or_default().push(&tokens[start..at]),
                _ => has_block = true,
            },
            _ => {}
        }
        depth += usize::from(matches!(token, Token::OPEN | Token::OPEN_BRACE));
        depth = depth.saturating_sub(matches!(token, Token::CLOSE | Token::CLOSE_BRACE).into());
    }
    let (mut found, mut unread) =
        (FxHashSet::default(), Vec::from_iter(has_block.then_some("main")));
    while let Some(function) = unread.pop() {
        let used = bodies.remove(function).into_iter().flatten().flatten();
        let names = used.filter(|&&token| spellings.is_name(token));
        unread.extend(names.map(|&name| spellings.text(name)).filter(|&name| found.insert(name)));
    }
    found
}
