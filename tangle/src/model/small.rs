// Tangled from web/tangle/model/small.web.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Small([u8; 3]);

const _: () = assert!(crate::source::limits::SOURCE_BYTES / 2 <= 1 << 24);

impl Small {
    pub(crate) fn new(number: usize) -> Self {
        let [_, high, middle, low] = (number as u32).to_be_bytes();
        Self([high, middle, low])
    }

    pub(crate) fn get(self) -> usize {
        let [high, middle, low] = self.0;
        u32::from_be_bytes([0, high, middle, low]) as usize
    }
}

/// Identifies a section name within its web.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NameId(Small);

impl NameId {
    /// The name's place in [`Web::names`](crate::Web::names), from 0.
    pub fn index(self) -> usize {
        self.0.get()
    }

    pub(crate) fn at(index: usize) -> Self {
        Self(Small::new(index))
    }
}
