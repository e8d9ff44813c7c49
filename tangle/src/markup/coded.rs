// Tangled from web/tangle/markup/coded.web.

pub(crate) mod classic;
mod control;
mod fences;
mod grammar;
mod halves;
mod host;
pub(crate) mod includes;
mod markdown;
mod mentions;
pub(crate) mod net;
mod sections;
mod tex;

pub(crate) use fences::Fences;
pub(crate) use grammar::{
    Coded, Codes, Context, Grammar, Meaning, opens_section, spelling, unescaped,
};
pub(crate) use mentions::mention;
