// Tangled from web/weave/dialect.web.
pub(crate) mod c;
mod chain;
mod contract;
mod noweb;
mod pascal;
pub(crate) mod plain;
mod postscript;

use webware_tangle::{self as tangle, Web};

pub(crate) use contract::{Customs, Dialect, Look, Scope, Tradition};

pub(crate) fn of<'w>(web: &'w Web) -> Box<dyn Dialect<'w> + 'w> {
    match web.dialect() {
        tangle::Dialect::Pascal => Box::new(pascal::Pascal::new(web)),
        tangle::Dialect::PostScript => Box::new(postscript::PostScript::new(web)),
        tangle::Dialect::Cweb => Box::new(c::C::new(web)),
        tangle::Dialect::Plain(language) => Box::new(plain::Plain::new(web, Some(language))),
        tangle::Dialect::Noweb => Box::new(noweb::Noweb::new(web)),
        _ => Box::new(plain::Plain::new(web, None)),
    }
}
