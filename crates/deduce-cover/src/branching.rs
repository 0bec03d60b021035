//! Branch and bound. A node takes one column or else rules out its orbit, and is bounded by the
//! linear relaxation. Local search has a share of the work all along.

use crate::bits::{Rows, both, count, has, is_subset, members, ones, remove, set_of};
use crate::duals::Duals;
use crate::few::{FEW, can_meet};
use crate::group::Group;
use crate::instance::Instance;
use crate::record::{Halt, Record, Watch, unit_of};
use crate::simplex::{Decided, Simplex};
use crate::weighting::Weighting;

/// Local search gets one part in so many of the work.
const SHARE: u64 = 6;

/// So many of the smallest needs have a say in the choice of a column.
const URGENT: usize = 200;

/// The searches for one cover.
pub struct Cover<'a, T> {
    /// What is asked.
    pub instance: Instance<'a, T>,
    local: Weighting,
    /// The work at which local search has its next turn.
    pub(crate) next_turn: u64,
    /// A cost of 1 for each column, since a limit on their number is a second budget.
    units: Vec<u64>,
}

struct Node {
    live: Vec<u64>,
    taken: Vec<usize>,
    /// The needs that are unmet, among the first `seen`.
    open: Vec<u32>,
    seen: usize,
    /// The relaxations for the cost and, if that is another matter, for the number of columns.
    relaxed: Vec<Simplex>,
}

impl<'a, T: Clone> Cover<'a, T> {
    /// The searches, none of which has begun.
    pub fn new(instance: Instance<'a, T>) -> Self {
        let width = instance.costs.len();
        Self { instance, local: Weighting::new(width), next_turn: 0, units: vec![1; width] }
    }

    /// Finds some cover if there is one, unless the number of columns is limited.
    pub fn start<W: Watch>(&mut self, record: &mut Record<T, W>) -> Result<(), Halt<W::Error>> {
        let is_free = self.instance.most >= self.instance.costs.len();
        while is_free && record.best.is_none() && self.local.step(&mut self.instance, record)? {}
        self.improve(record)
    }

    /// Gives local search a turn, if one is due.
    pub fn improve<W: Watch>(&mut self, record: &mut Record<T, W>) -> Result<(), Halt<W::Error>> {
        let turn = (&mut self.next_turn, SHARE);
        record.take_turn(turn, |record| self.local.step(&mut self.instance, record))
    }

    /// The bound of the linear relaxation, on the needs that are known.
    pub fn relaxed_bound<W: Watch>(
        &mut self,
        record: &mut Record<T, W>,
    ) -> Result<u64, Halt<W::Error>> {
        if self.instance.needs.rows.is_empty() {
            self.instance.check(&[], record)?;
        }
        let (mut root, Instance { costs, needs, live, .. }) = (self.root(), &self.instance);
        let decided = Decided { live, taken: &set_of(costs.len(), []) };
        record.spend(root.relaxed[0].solve(&needs.rows, &root.open, decided, record.upper))?;
        Ok(Duals::new(&needs.rows, live, costs, root.relaxed[0].prices()).least())
    }

    /// Closes the record. The group must map covers to covers of the same cost, and keep the columns
    /// that may be used.
    pub fn solve<W: Watch>(
        &mut self,
        group: &Group,
        record: &mut Record<T, W>,
    ) -> Result<(), Halt<W::Error>> {
        let lower = self.relaxed_bound(record)?;
        record.raise(lower)?;
        self.start(record)?;
        let unit = unit_of(ones(&self.instance.live).map(|column| self.instance.costs[column]));
        record.climb(unit, |record, budget| self.exhaust(group, budget, record))
    }

    /// Offers an optimal cover, if one that beats the best is within the budget.
    pub fn exhaust<W: Watch>(
        &mut self,
        group: &Group,
        budget: u64,
        record: &mut Record<T, W>,
    ) -> Result<(), Halt<W::Error>> {
        self.explore(self.root(), group, budget, record)
    }

    fn root(&self) -> Node {
        let Instance { costs, live, most, needs, .. } = &self.instance;
        let mut relaxed = vec![Simplex::new(costs, live)];
        if *most < costs.len() && costs.iter().any(|&cost| cost != costs[0] || cost == 0) {
            relaxed.push(Simplex::new(&self.units, live));
        }
        let open = needs.rows.smallest_first(&Vec::from_iter(0..needs.rows.len() as u32), live);
        let open = undominated(&needs.rows, open, live);
        Node { live: live.clone(), taken: Vec::new(), open, seen: needs.rows.len(), relaxed }
    }

    /// The group maps the covers of the node that are within the budget onto themselves. Deciding
    /// what holds for all of those keeps that true.
    fn explore<W: Watch>(
        &mut self,
        mut node: Node,
        group: &Group,
        budget: u64,
        record: &mut Record<T, W>,
    ) -> Result<(), Halt<W::Error>> {
        loop {
            self.improve(record)?;
            let (spent, Instance { costs, needs, most, .. }) =
                (self.instance.cost_of(&node.taken), &self.instance);
            let (rows, left) = (&needs.rows, budget.min(record.upper.saturating_sub(1)));
            if spent > left || node.taken.len() > *most || record.is_closed() {
                return Ok(());
            }
            let (left, room) = (left - spent, most - node.taken.len());
            let taken = set_of(costs.len(), node.taken.iter().copied());
            let is_unmet = |&need: &u32| both(rows.get(need as usize), &taken).all(|w| w == 0);
            node.open.extend((node.seen as u32..rows.len() as u32).filter(is_unmet));
            node.seen = rows.len();
            record.spend(1500 + 10 * costs.len() + node.open.len() * (6 + 2 * rows.words))?;
            if node.open.is_empty() {
                // More columns would only cost more.
                if self.instance.check(&node.taken, record)? {
                    return Ok(());
                }
                continue;
            }
            let dear: Vec<_> = ones(&node.live).filter(|&column| costs[column] > left).collect();
            dear.into_iter().for_each(|column| remove(&mut node.live, column));
            node.open = rows.smallest_first(&node.open, &node.live);
            let smallest: Vec<_> =
                members(both(rows.get(node.open[0] as usize), &node.live)).collect();
            match smallest[..] {
                [] => return Ok(()),
                [only] => {
                    node.take(only, rows);
                    continue;
                }
                _ => {}
            }
            let cheapest = ones(&node.live).map(|column| costs[column]).min().unwrap_or(0);
            let slots =
                left.checked_div(cheapest).map_or(room, |slots| slots.min(room as u64) as usize);
            if slots <= FEW {
                let (unmet, mut work) = (node.open.iter().map(|&at| rows.get(at as usize)), 0);
                let is_possible = can_meet(&Vec::from_iter(unmet), &node.live, slots, &mut work);
                record.spend(work)?;
                if !is_possible {
                    return Ok(());
                }
            }
            let before = count(node.live.iter().copied());
            let measures =
                [(*costs, left, spent), (&self.units[..], room as u64, node.taken.len() as u64)];
            for (place, (costs, left, spent)) in measures.into_iter().enumerate() {
                let Some(relaxed) = node.relaxed.get_mut(place) else { break };
                let decided = Decided { live: &node.live, taken: &taken };
                record.spend(relaxed.solve(rows, &node.open, decided, left + spent))?;
                let prices = relaxed.prices().filter(|price| is_unmet(&(price.0 as u32)));
                let duals = Duals::new(rows, &node.live, costs, prices);
                if duals.least() > left {
                    return Ok(());
                }
                let out: Vec<_> =
                    ones(&node.live).filter(|&at| duals.rules_out(at, left)).collect();
                for column in out {
                    if has(&node.live, column) {
                        node.rule_out(column, group);
                    }
                }
            }
            let is_tight = |&need: &u32| count(both(rows.get(need as usize), &node.live)) <= 1;
            if count(node.live.iter().copied()) < before && node.open.iter().any(is_tight) {
                continue;
            }
            let column = node.branch(rows);
            let mut child = Node {
                live: node.live.clone(),
                taken: node.taken.clone(),
                open: node.open.clone(),
                seen: node.seen,
                relaxed: node.relaxed.iter().map(Simplex::compact).collect(),
            };
            child.take(column, rows);
            record.spend(group.work())?;
            let fixing = group.stabiliser(column);
            stacker::maybe_grow(1 << 17, 1 << 21, || self.explore(child, &fixing, budget, record))?;
            node.rule_out(column, group);
        }
    }
}

impl Node {
    fn take(&mut self, column: usize, rows: &Rows) {
        self.taken.push(column);
        remove(&mut self.live, column);
        self.open.retain(|&need| !has(rows.get(need as usize), column));
    }

    /// No cover that is still wanted has this column, so none has an image of it.
    fn rule_out(&mut self, column: usize, group: &Group) {
        group.orbit(column).into_iter().for_each(|image| remove(&mut self.live, image));
    }

    /// The column to decide next: one that the relaxation uses, and that is in many small needs.
    fn branch(&self, rows: &Rows) -> usize {
        let mut urgency = vec![0.0; 64 * rows.words];
        for &need in self.open.iter().take(URGENT) {
            let row = rows.get(need as usize);
            let weight = 0.6f64.powi(count(both(row, &self.live)).min(500) as i32);
            members(both(row, &self.live)).for_each(|column| urgency[column] += weight);
        }
        let merit = |&column: &usize| {
            (urgency[column] * (self.relaxed[0].shares[column].clamp(0.0, 1.0) + 0.1)).to_bits()
        };
        ones(&self.live).max_by_key(merit).expect("an open need has a live column")
    }
}

/// Drops each need that holds the live columns of an earlier one.
fn undominated(rows: &Rows, mut needs: Vec<u32>, live: &[u64]) -> Vec<u32> {
    let mut kept = Rows::new(64 * rows.words);
    needs.retain(|&need| {
        let row = rows.get(need as usize);
        let is_new = !kept.iter().take(4000).any(|smaller| is_subset(smaller, row));
        if is_new {
            kept.push(both(row, live));
        }
        is_new
    });
    needs
}
