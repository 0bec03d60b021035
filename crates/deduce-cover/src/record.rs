//! The best solution so far and a bound on all, which several searches improve in turns.

use std::convert::Infallible;

/// The clock is read once in so much work. A unit of work takes about a nanosecond.
const CHECK_EVERY: u64 = 1 << 18;

/// A step of [`Record::climb`] that takes less work than this is too small.
const QUICK: u64 = 1 << 22;

/// The work of one turn of a search that runs beside another.
const TURN: u64 = 1 << 20;

/// Why a search ends before it has an answer.
#[derive(Debug)]
pub enum Halt<E> {
    /// It has had the work that it was given.
    Spent,
    /// It would pass the memory limit.
    Full,
    /// The caller's [`Watch`] or listener has failed.
    Failed(E),
}

impl<E> From<E> for Halt<E> {
    fn from(error: E) -> Self {
        Self::Failed(error)
    }
}

/// Is asked, every millisecond or so, whether a search may go on. `()` always lets it.
pub trait Watch {
    /// Why it may not.
    type Error;

    /// Fails once the search must end.
    fn check(&self) -> Result<(), Self::Error>;
}

impl Watch for () {
    type Error = Infallible;

    fn check(&self) -> Result<(), Infallible> {
        Ok(())
    }
}

/// Hears of each change of the bounds, and of a solution if that is new.
type Listener<'a, T, E> = dyn FnMut(u64, u64, Option<&[T]>) -> Result<(), Halt<E>> + 'a;

/// The best solution so far, and a bound on all.
pub struct Record<'a, T, W: Watch> {
    /// The names of its columns.
    pub best: Option<Vec<T>>,
    /// The cost of `best`; without one, more than any solution costs.
    pub upper: u64,
    /// No solution costs less.
    pub lower: u64,
    /// All that the searches have done.
    pub work: u64,
    /// What stops the searches.
    pub watch: W,
    /// The work at which the present search must end, and at which the clock is read next.
    allowed: u64,
    checked: u64,
    listener: &'a mut Listener<'a, T, W::Error>,
}

impl<'a, T, W: Watch> Record<'a, T, W> {
    /// Only solutions that cost less than `upper` are wanted.
    pub fn new(upper: u64, watch: W, listener: &'a mut Listener<'a, T, W::Error>) -> Self {
        Self {
            best: None,
            upper,
            lower: 0,
            work: 0,
            watch,
            allowed: u64::MAX,
            checked: 0,
            listener,
        }
    }

    /// Whether the best solution is proved optimal, or there is proved to be none.
    pub fn is_closed(&self) -> bool {
        self.lower >= self.upper
    }

    /// Takes a solution if it is better.
    pub fn offer(&mut self, solution: Vec<T>, cost: u64) -> Result<(), Halt<W::Error>> {
        if cost >= self.upper {
            return Ok(());
        }
        self.upper = cost;
        (self.listener)(self.lower, cost, Some(self.best.insert(solution)))
    }

    /// Notes that no solution which is better than the best costs less than `lower`.
    pub fn raise(&mut self, lower: u64) -> Result<(), Halt<W::Error>> {
        if lower.min(self.upper) <= self.lower {
            return Ok(());
        }
        self.lower = lower.min(self.upper);
        (self.listener)(self.lower, self.upper, None)
    }

    /// Counts some work, and fails if the search must end.
    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<(), Halt<W::Error>> {
        self.work += work as u64;
        if self.work >= self.checked {
            self.checked = self.work + CHECK_EVERY;
            self.watch.check()?;
        }
        if self.work > self.allowed { Err(Halt::Spent) } else { Ok(()) }
    }

    /// Gives a search so much work; `None` if that was too little.
    pub fn within<R>(
        &mut self,
        work: u64,
        search: impl FnOnce(&mut Self) -> Result<R, Halt<W::Error>>,
    ) -> Result<Option<R>, Halt<W::Error>> {
        let outer = self.allowed;
        self.allowed = outer.min(self.work.saturating_add(work));
        let result = search(self);
        self.allowed = outer;
        match result {
            Err(Halt::Spent) if self.work <= outer => Ok(None),
            other => other.map(Some),
        }
    }

    /// Gives another search a turn, which does not count against the work of the present one.
    /// `due` is the work at which that turn is due, and is moved on so that it gets one part in
    /// `share`. It goes on while its `step` says so.
    pub fn take_turn(
        &mut self,
        (due, share): (&mut u64, u64),
        mut step: impl FnMut(&mut Self) -> Result<bool, Halt<W::Error>>,
    ) -> Result<(), Halt<W::Error>> {
        if self.work < *due {
            return Ok(());
        }
        let (start, allowed) = (self.work, std::mem::replace(&mut self.allowed, u64::MAX));
        while !self.is_closed() && self.work < start + TURN && step(self)? {}
        self.allowed = allowed.saturating_add(self.work - start);
        *due = self.work + (share - 1) * (self.work - start).max(TURN);
        Ok(())
    }

    /// Closes the gap from below, so that the bound rises all the while. `exhaust` must offer an
    /// optimal solution if one that beats the best is within its budget. All costs are multiples
    /// of `unit`. Steps grow until each takes a good deal longer than the one before.
    pub fn climb(
        &mut self,
        unit: u64,
        mut exhaust: impl FnMut(&mut Self, u64) -> Result<(), Halt<W::Error>>,
    ) -> Result<(), Halt<W::Error>> {
        let (mut step, mut before) = (1u64, 0);
        self.raise(self.lower.next_multiple_of(unit))?;
        while !self.is_closed() {
            let (start, last) = (self.work, (self.upper - 1) / unit);
            let budget = (self.lower / unit).saturating_add(step - 1).min(last) * unit;
            exhaust(self, budget)?;
            self.raise(budget + unit)?;
            let taken = self.work - start;
            let is_wide = self.upper.saturating_sub(self.lower) / unit > 8;
            step = match () {
                () if is_wide && taken < QUICK.max(2 * before) => step.saturating_mul(2),
                () if taken > 8 * before => step.div_ceil(2),
                () => step,
            };
            before = taken;
        }
        Ok(())
    }
}

/// The greatest common divisor of some costs, and at least 1.
pub fn unit_of(costs: impl IntoIterator<Item = u64>) -> u64 {
    costs.into_iter().fold(0, num::integer::gcd).max(1)
}
