//! What the compiler remembers of the variables that were declared.

use deduce_game::Var;

/// What is known of the variables made so far.
#[derive(Default)]
pub struct Variables {
    /// The secret's variables come first; this many.
    pub secret: usize,
    /// For each variable of a slot that holds just one member, that slot's first variable.
    pub single: Vec<Option<u32>>,
}

impl Variables {
    pub fn is_secret(&self, var: Var) -> bool {
        var.index() < self.secret
    }
}
