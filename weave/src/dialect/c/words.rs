// Tangled from web/weave/dialect/c/words.web.
use std::ops::{Index, IndexMut};

use foldhash::HashMap;

use super::categories::Category;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Identifier,
    /// An identifier that may take arguments in angle brackets.
    Generic,
    /// An identifier that is set by the TeX macro of its own name.
    Macro,
    /// An operator that is spelt as a word, such as `xor`.
    Operator,
    Keyword(Category),
}

pub(super) const TYPE: Role = Role::Keyword(Category::TypeName);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct WordId(u32);

pub(crate) struct Word<'w> {
    pub(crate) text: &'w [u8],
    pub(crate) role: Role,
    pub(super) role_in_index: Role,
    /// Whether the language reserves it.
    pub(super) is_standard: bool,
    /// Its place in the index, once it has one.
    pub(super) place: Option<usize>,
    /// The number of the parse that last made a type of it.
    pub(super) typed_in: u32,
}

const TYPES: [(&str, Category); 9] = [
    (
        "bool char char8_t char16_t char32_t double float int long short signed unsigned void \
         wchar_t thread_local const_cast dynamic_cast reinterpret_cast static_cast offsetof \
         FILE clock_t div_t fpos_t jmp_buf ldiv_t ptrdiff_t sig_atomic_t size_t time_t va_list",
        Category::TypeName,
    ),
    (
        "auto concept explicit export extern friend inline mutable register requires restrict \
         static virtual",
        Category::Type,
    ),
    ("const consteval constexpr constinit volatile", Category::Const),
    ("class enum namespace struct typename union", Category::Struct),
    ("private protected public", Category::Access),
    ("template", Category::Template),
    ("typedef", Category::Typedef),
    ("using", Category::Using),
    ("va_dcl", Category::Declaration),
];

const OTHERS: [(&str, Category); 14] = [
    ("if elif endif error ifdef ifndef include line pragma undef", Category::If),
    ("define", Category::Define),
    ("else try", Category::Governor),
    ("for switch while", Category::Loop),
    ("do", Category::Do),
    ("break case continue goto return throw co_await co_return co_yield", Category::Case),
    ("default", Category::Default),
    ("catch", Category::Catch),
    ("alignof asm decltype defined sizeof static_assert typeid", Category::Sizeof),
    ("new", Category::New),
    ("delete", Category::Delete),
    ("operator", Category::Operator),
    ("alignas", Category::Alignas),
    ("noexcept", Category::Attribute),
];

const SPECIAL: [(&str, Role, bool); 6] = [
    ("and and_eq bitand bitor compl not not_eq or or_eq xor xor_eq", Role::Operator, true),
    ("NULL nullptr this", Role::Macro, true),
    ("false true", Role::Identifier, true),
    ("TeX", Role::Macro, false),
    ("complex imaginary", Role::Keyword(Category::Type), false),
    ("make_pair", Role::Generic, false),
];

pub(crate) struct Words<'w> {
    ids: HashMap<&'w [u8], WordId>,
    pub(super) all: Vec<Word<'w>>,
}

impl<'w> Words<'w> {
    #[inline]
    pub(super) fn id(&mut self, text: &'w [u8]) -> WordId {
        match self.ids.get(text) {
            Some(&id) => id,
            None => self.add(text, Role::Identifier, false),
        }
    }

    fn add(&mut self, text: &'w [u8], role: Role, is_standard: bool) -> WordId {
        let id = WordId(self.all.len() as u32);
        self.all.push(Word {
            text,
            role,
            role_in_index: role,
            is_standard,
            place: None,
            typed_in: 0,
        });
        self.ids.insert(text, id);
        id
    }
}

impl Default for Words<'_> {
    fn default() -> Self {
        let mut table = Self { ids: HashMap::default(), all: Vec::new() };
        let keywords = TYPES.into_iter().chain(OTHERS);
        let keywords = keywords.map(|(words, category)| (words, Role::Keyword(category), true));
        for (words, role, is_standard) in keywords.chain(SPECIAL) {
            for word in words.split(' ') {
                table.add(word.as_bytes(), role, is_standard);
            }
        }
        table
    }
}

impl<'w> Index<WordId> for Words<'w> {
    type Output = Word<'w>;

    fn index(&self, id: WordId) -> &Word<'w> {
        &self.all[id.0 as usize]
    }
}

impl<'w> IndexMut<WordId> for Words<'w> {
    fn index_mut(&mut self, id: WordId) -> &mut Word<'w> {
        &mut self.all[id.0 as usize]
    }
}
