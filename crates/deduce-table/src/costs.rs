//! Finds what each test costs, and the preparations that tests share.

use rustc_hash::FxHashMap;

use crate::amounts::Amount;
use crate::input::diagnostic::Diagnostic;
use crate::layout::Layout;
use crate::model::Column;
use crate::parameters::Parameters;
use crate::sheet::Row;
use crate::text::{fold, quoted};
use crate::words;

/// The most preparations. Each doubles the states that a play can be in.
const MAX_PREPARATIONS: usize = 64;

/// What several tests may need, and the first of them pays for.
pub(crate) struct Preparation<'a> {
    pub name: String,
    pub cost: Amount<'a>,
}

/// The cost of each test, or none if nothing gives a cost. The parameter `cost` comes first, then what
/// the format itself says, and then the row `cost`.
pub(crate) fn of_tests<'a>(
    layout: &Layout<'a>,
    given: &Parameters,
    columns: &[Column],
) -> Result<Vec<Amount<'a>>, Diagnostic> {
    let sheet = layout.header.sheet;
    let mut named = FxHashMap::default();
    if given.uses_ratings == Some(true) {
        let rated = sheet.definitions.iter().filter_map(|(&at, one)| Some((at, one.cost?)));
        named.extend(rated.map(|(place, cost)| (place, format!("{cost:.1}"))));
        if named.is_empty() {
            let error = sheet.whole("`cost=ratings` is given, but the file rates no test");
            return Err(error.with_hint("give costs such as `cost=smell:2,taste:0.5`".to_owned()));
        }
    }
    for (column, cost) in &given.costs {
        for place in layout.header.several("cost", std::slice::from_ref(column))? {
            if !layout.is_test(place) {
                let title = layout.header.title(place);
                return Err(sheet.whole(format!("`cost` names {title}, which is no test")));
            }
            named.insert(place, cost.clone());
        }
    }
    let is_priced = |row: &&Row| {
        row.cells.iter().filter(|c| !layout.is_left_out(c.column)).count() > 1
            || layout.tests.iter().any(|test| row.cell(test.column).is_some())
    };
    let row = layout.costs.filter(is_priced);
    let stated = layout.stated_costs.filter(is_priced);
    if named.is_empty() && row.or(stated).or(layout.needs).is_none() {
        return Ok(Vec::new());
    }
    let cost = |place: u32| {
        let stated = stated.filter(|row| row.cell(place).is_some());
        match (named.get(&place), stated.or(row)) {
            (Some(cost), _) => Amount::given(cost),
            (None, Some(row)) => Amount::of_cell(sheet, row, place),
            (None, None) => Amount::given("1"),
        }
    };
    Ok(columns.iter().flat_map(Column::tests).map(|test| cost(test.column.place)).collect())
}

/// Reads the row that `needs` names, and tells each column its preparations.
pub(crate) fn preparations<'a>(
    layout: &Layout<'a>,
    columns: &mut [Column],
) -> Result<Vec<Preparation<'a>>, Diagnostic> {
    let Some(row) = layout.needs else { return Ok(Vec::new()) };
    let sheet = layout.header.sheet;
    let mut all = Vec::<Preparation>::new();
    for column in columns {
        let Some(text) = row.cell(column.place).map(|cell| sheet.text(cell)) else { continue };
        let fault = |problem: &str, hint: &str| {
            let message = format!("holds {}, {problem}", quoted(&text));
            sheet.about(row, column.place, &message).with_hint(hint.to_owned())
        };
        for (name, cost) in listed(&text) {
            let cost = Amount { place: Some((row, column.place)), text: cost.into() };
            let place = all.iter().position(|known| fold(&known.name) == fold(name));
            let count = all.len();
            match place.map(|place| &mut all[place].cost) {
                None if count == MAX_PREPARATIONS => {
                    return Err(sheet.past(MAX_PREPARATIONS, "preparations"));
                }
                None => all.push(Preparation { name: name.into(), cost }),
                Some(known) if known.text.is_empty() => *known = cost,
                Some(known) if cost.text.is_empty() || cost.is_like(known) => {}
                Some(known) => {
                    let problem = format!("but {} costs {} elsewhere", quoted(name), known.text);
                    return Err(fault(&problem, "give a preparation one cost, or two names"));
                }
            }
            column.needs.push(place.unwrap_or(all.len() - 1));
        }
        column.needs.sort_unstable();
        column.needs.dedup();
    }
    let unpriced = all.iter().find(|one| one.cost.text.is_empty() || one.name.is_empty());
    match unpriced.and_then(|one| one.cost.place) {
        Some((row, place)) => {
            Err(sheet.about(row, place, "should name a preparation and its cost").with_hint(
                "write it like `panel 10`, and several like `panel 10; ladder 5`".to_owned(),
            ))
        }
        None => Ok(all),
    }
}

/// The names and costs in a cell such as `panel 10; ladder`. A cost that is left out is empty.
pub(crate) fn listed(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let pieces = text.split([';', '+', '\n']).flat_map(|piece| piece.split(", ")).map(str::trim);
    pieces.filter(|&piece| !matches!(piece, "" | "none") && !words::is_dash(piece)).map(|piece| {
        let (name, cost) = piece.rsplit_once([' ', ':', '=']).unwrap_or(("", piece));
        let cost = cost.trim_matches(['(', ')']);
        match cost.trim_start_matches(['-', '.', '$', '€', '£']).starts_with(char::is_numeric) {
            true => (name.trim_end_matches([' ', ':', '=']), cost),
            false => (piece, ""),
        }
    })
}
