//! What messages do with a user's words: quote them safely, and guess what was meant.

/// The one of `known` that `word` most likely is a slip for, or else the start of.
pub fn closest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // Edit distance is quadratic, and nobody misspells a word this long.
    const LONGEST: usize = 80;
    if word.len() > LONGEST {
        return None;
    }
    let (lower, letters) = (word.to_lowercase(), word.chars().count());
    let distance = |name: &'a str| {
        let other = name.to_lowercase();
        let edits = strsim::osa_distance(&lower, &other);
        let is_start = letters >= 4 && other.starts_with(&lower);
        (edits <= (letters + 1) / 3 || is_start).then_some((edits, name))
    };
    let is_near = |name: &&str| *name != word && name.len().abs_diff(word.len()) <= 12;
    known.into_iter().filter(is_near).filter_map(distance).min().map(|best| best.1)
}

/// "did you mean …?", if one of `known` is [close](closest) to `word`.
pub fn suggest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    closest(word, known).map(|name| format!("did you mean `{name}`?"))
}

/// A user's word, cut short and without control characters, to quote in a message.
pub fn excerpt(text: &str) -> String {
    excerpt_of(text, 40)
}

/// An [`excerpt`] of at most `longest` letters.
pub fn excerpt_of(text: &str, longest: usize) -> String {
    let mut shown = String::new();
    for letter in text.chars().take(longest) {
        match letter.is_control() {
            true => shown.extend(letter.escape_default()),
            false => shown.push(letter),
        }
    }
    if text.chars().nth(longest).is_some() {
        shown.push('…');
    }
    shown
}
