//! A JSON list of objects as rows, one entry at a time. Each key is a column.

use std::borrow::Cow;
use std::fmt;
use std::io::Read;

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use super::{CellType, Grid, MOST_LINE_BYTES, Record, line_too_long};
use crate::model::text::{list_first_few, quoted};
use crate::read::fault::Fault;

const CHUNK: u64 = 1 << 16;
const MOST_KEYS: usize = 1_000;
/// How far inside an answer its list may lie.
const MOST_DEPTH: u8 = 3;

/// A member's key, which is borrowed unless it has escapes.
#[derive(Deserialize)]
struct MemberKey<'a>(#[serde(borrow)] Cow<'a, str>);

/// A value is kept as written, so that no price passes through a float.
struct Member<'a> {
    key: Cow<'a, str>,
    value: &'a str,
}

impl Member<'_> {
    fn key_starts_with(&self, word: &str) -> bool {
        self.key.to_lowercase().starts_with(word)
    }

    fn holds_objects(&self) -> bool {
        self.value.contains('{')
    }
}

/// An object's members in their order.
struct Object<'a> {
    members: Vec<Member<'a>>,
}

struct ObjectVisitor;

impl<'de> Visitor<'de> for ObjectVisitor {
    type Value = Object<'de>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut members = Vec::with_capacity(24);
        while let Some((MemberKey(key), value)) = map.next_entry::<MemberKey, &RawValue>()? {
            members.push(Member { key, value: value.get() });
        }
        Ok(Object { members })
    }
}

impl<'de> Deserialize<'de> for Object<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(ObjectVisitor)
    }
}

fn damaged(why: impl fmt::Display) -> Fault {
    Fault::new(format!("the JSON is truncated or damaged ({why}): download it again"))
}

/// The list of rows in an answer such as `{"data": {"net": […], "day": […]}}`. Of several, the net one is the book.
pub fn list_within(answer: &str) -> Result<&str, Fault> {
    let mut lists = Vec::new();
    gather_lists(answer, 1, &mut lists)?;

    // Lists without objects are dropped, but not an empty net list, or the day's trades would take its place.
    if lists.iter().any(|list| list.key_starts_with("net")) {
        lists.retain(|list| {
            list.key_starts_with("net") || (!list.key_starts_with("day") && list.holds_objects())
        });
    } else {
        lists.retain(Member::holds_objects);
    }

    match lists.as_slice() {
        [] => Err(Fault::foreign("this JSON holds no list of rows: the download may have failed")),
        [only] if only.key_starts_with("day") => Err(Fault::foreign(
            "this JSON holds only the day's trades, which are not the positions: save the net ones",
        )),
        [only] if only.key_starts_with("short") || only.key_starts_with("sell") => {
            Err(Fault::new(format!(
                "its rows stand under {}: give each a side, or a minus sign",
                quoted(&only.key)
            )))
        }
        [only] => Ok(only.value),
        several => Err(Fault::foreign(format!(
            "this JSON holds several lists, {}: save the one that is wanted by itself",
            list_first_few(several.iter().map(|list| quoted(&list.key)))
        ))),
    }
}

/// Adds the members that are lists, of an object and of the objects within it.
fn gather_lists<'a>(object: &'a str, depth: u8, lists: &mut Vec<Member<'a>>) -> Result<(), Fault> {
    for member in serde_json::from_str::<Object>(object).map_err(damaged)?.members {
        if member.value.starts_with('[') {
            lists.push(member);
        } else if member.value.starts_with('{') && depth < MOST_DEPTH {
            gather_lists(member.value, depth + 1, lists)?;
        }
    }
    Ok(())
}

pub struct JsonRows<'a> {
    input: &'a mut dyn Read,
    buffer: Vec<u8>,
    /// Where the unread part of the buffer starts.
    at: usize,
    /// How many entries have begun.
    entries: u64,
    is_finished: bool,
    /// The keys met so far, in the order of their columns.
    pub keys: Vec<String>,
}

impl<'a> JsonRows<'a> {
    pub fn new(input: &'a mut dyn Read) -> Self {
        Self { input, buffer: Vec::new(), at: 0, entries: 0, is_finished: false, keys: Vec::new() }
    }

    fn refill(&mut self) -> Result<bool, Fault> {
        self.buffer.drain(..self.at);
        self.at = 0;
        if self.buffer.len() > MOST_LINE_BYTES {
            return Err(line_too_long());
        }
        Ok(self.input.take(CHUNK).read_to_end(&mut self.buffer)? > 0)
    }

    /// The next byte that is not blank, which stays unread.
    fn peek(&mut self) -> Result<Option<u8>, Fault> {
        loop {
            match self.buffer.get(self.at).copied() {
                Some(byte) if byte.is_ascii_whitespace() => self.at += 1,
                Some(byte) => return Ok(Some(byte)),
                None if self.refill()? => {}
                None => return Ok(None),
            }
        }
    }

    /// Reads past the bracket or comma before an entry. False if the list ends there.
    fn reach_entry(&mut self) -> Result<bool, Fault> {
        let mark = if self.entries == 0 { b'[' } else { b',' };
        let has_mark = self.peek()? == Some(mark);
        self.at += usize::from(has_mark);
        match self.peek()? {
            Some(b'{') if has_mark => Ok(true),
            Some(b']') if !has_mark || self.entries == 0 => {
                self.at += 1;
                if self.peek()?.is_some() {
                    Err(damaged("text follows its list"))
                } else {
                    Ok(false)
                }
            }
            _ => Err(damaged(format!("entry {} is missing, or is no object", self.entries + 1))),
        }
    }
}

impl Grid for JsonRows<'_> {
    fn next_row(&mut self, record: &mut Record) -> Result<bool, Fault> {
        if self.is_finished || !self.reach_entry()? {
            self.is_finished = true;
            return Ok(false);
        }

        self.entries += 1;
        record.clear(self.entries);
        loop {
            let unread = self.buffer.get(self.at..).unwrap_or_default();
            let mut objects = serde_json::Deserializer::from_slice(unread).into_iter::<Object>();
            let error = match objects.next() {
                Some(Ok(object)) => {
                    fill(record, &object, &mut self.keys)?;
                    self.at += objects.byte_offset();
                    return Ok(true);
                }
                Some(Err(error)) => error,
                None => return Err(damaged("it ends early")),
            };

            // An entry that the buffer cuts inside a number is called invalid, so any error gets more to read.
            let may_be_cut = error.is_eof() || unread.len() < CHUNK as usize;
            if !(may_be_cut && self.refill()?) {
                return Err(damaged(format!("entry {}: {error}", self.entries)));
            }
        }
    }
}

/// Puts each member in the column of its key. A new key gets a new column.
fn fill(record: &mut Record, object: &Object, keys: &mut Vec<String>) -> Result<(), Fault> {
    // Entries mostly keep one order, so the column after the last is tried first.
    let mut likely = 0;
    for Member { key, value } in &object.members {
        let is_likely = keys.get(likely).is_some_and(|known| known == key);
        let column = if is_likely {
            likely
        } else {
            keys.iter().position(|known| known == key).unwrap_or(keys.len())
        };
        if column >= MOST_KEYS {
            return Err(Fault::foreign(
                "its entries have more than 1,000 different keys, so it is no table",
            ));
        }
        if column == keys.len() {
            keys.push(key.to_string());
        }

        if !record.cell(column).is_empty() {
            return Err(damaged(format!("entry {} has {} twice", record.line, quoted(key))));
        }
        put_value(record, column, value)?;
        likely = column + 1;
    }
    Ok(())
}

/// `value` is JSON as written. A `null` leaves its cell empty.
#[inline]
fn put_value(record: &mut Record, column: usize, value: &str) -> Result<(), Fault> {
    match value.as_bytes().first() {
        Some(b'"') if !value.contains('\\') => {
            record.set(column, value.trim_matches('"'), CellType::Text);
        }
        Some(b'"') => {
            let unescaped: String = serde_json::from_str(value).map_err(damaged)?;
            record.set(column, &unescaped, CellType::Text);
        }
        Some(b'-' | b'0'..=b'9') => record.set(column, value, CellType::Number),
        Some(b'n') => {}
        _ => record.set(column, value, CellType::Text),
    }
    Ok(())
}
