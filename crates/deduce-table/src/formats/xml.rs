//! XML as a tree of elements. No entity is expanded but XML's own five, and nothing is fetched.

use quick_xml::Reader;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};

use crate::input::diagnostic::Diagnostic;
use crate::input::source::Source;
use crate::limits::{RECORDS_MAX_NESTING, XML_MAX_ELEMENTS};
use crate::text::quoted;

#[derive(Default)]
pub(super) struct Element {
    /// Without the prefix of its namespace.
    pub name: String,
    pub text: String,
    /// The byte at which it starts.
    pub at: usize,
    attributes: Vec<(String, String)>,
    pub children: Vec<Element>,
}

impl Element {
    /// An element whose children are those at the top of the text.
    pub fn read(source: &Source) -> Result<Self, Diagnostic> {
        let mut reader = Reader::from_str(source.text());
        reader.config_mut().expand_empty_elements = true;
        let (mut current, mut parents, mut count) = (Self::default(), Vec::new(), 0);
        loop {
            let at = reader.buffer_position() as usize;
            let fault = |message: String| Diagnostic::at(source, at..at + 1, message);
            let damaged = |cause: String| fault(format!("the XML is damaged: {cause}"));
            match reader.read_event().map_err(|error| damaged(error.to_string()))? {
                Event::Start(tag) => {
                    let child = Self::new(&tag, at).map_err(|error| damaged(error.to_string()))?;
                    count += 1 + child.attributes.len();
                    parents.push(std::mem::replace(&mut current, child));
                    let limit = |what| Err(fault(format!("the XML {what}, which is the limit")));
                    if parents.len() > RECORDS_MAX_NESTING {
                        return limit(format!("is more than {RECORDS_MAX_NESTING} elements deep"));
                    } else if count > XML_MAX_ELEMENTS {
                        return limit(format!(
                            "has more than {XML_MAX_ELEMENTS} elements and attributes"
                        ));
                    }
                }
                Event::End(_) => {
                    let parent = parents.pop().ok_or_else(|| damaged("nothing is open".into()))?;
                    let child = std::mem::replace(&mut current, parent);
                    current.children.push(child);
                }
                Event::Text(text) => current.text += &text,
                Event::CData(text) => current.text += &text,
                Event::GeneralRef(entity) => {
                    let letter = entity.resolve_char_ref().map_err(|e| damaged(e.to_string()))?;
                    let known = resolve_xml_entity(&entity).map(String::from);
                    current.text += &letter.map(String::from).or(known).ok_or_else(|| {
                        let name = quoted(&format!("&{};", &*entity));
                        fault(format!(
                            "the XML uses the entity {name}, and entities are not expanded"
                        ))
                        .with_hint("write its text in its place".to_owned())
                    })?;
                }
                Event::Eof if parents.is_empty() => return Ok(current),
                Event::Eof => {
                    return Err(damaged(format!("it ends within {}", quoted(&current.name))));
                }
                _ => {}
            }
        }
    }

    /// The attributes that are used here are names and numbers, and stay as they are written.
    fn new(tag: &BytesStart, at: usize) -> Result<Self, quick_xml::Error> {
        let mut attributes = Vec::new();
        // The check for repeated names is quadratic.
        for attribute in tag.attributes().with_checks(false).take(XML_MAX_ELEMENTS) {
            let attribute = attribute?;
            attributes.push((attribute.key.0.to_owned(), attribute.value.into_owned()));
        }
        Ok(Self { name: tag.local_name().as_ref().to_owned(), at, attributes, ..Self::default() })
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.trim())
    }

    /// The elements at the end of a path such as `States/StateDefinition`, where `*` is any name.
    pub fn all(&self, path: &str) -> Vec<&Self> {
        path.split('/').fold(vec![self], |found, name| {
            let children = found.into_iter().flat_map(|element| &element.children);
            children.filter(|child| name == "*" || child.name == name).collect()
        })
    }
}
