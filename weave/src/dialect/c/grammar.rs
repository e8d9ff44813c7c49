// Tangled from web/weave/dialect/c/grammar.web.
use super::categories::Category::{self, *};
use super::marks::CwebOptions;

pub(super) struct Rule {
    pub(super) skip: usize,
    pub(super) pattern: &'static str,
    pub(super) result: Category,
    pub(super) step: isize,
}

fn is_undecided(category: Category) -> bool {
    let is_sign = matches!(category, Semi | Less | Greater | Star);
    let is_word = matches!(category, Access | Template | New | Generic | Const | Operator);
    is_sign || is_word || matches!(category, Allocation | TypeName)
}

#[inline(always)]
pub(super) fn rule_for(ahead: [Category; 4], options: &CwebOptions) -> Option<Rule> {
    let [first, second, third, _] = ahead;
    let (skip, pattern, result, step) = match ahead {
        [OpenArgument, CloseArgument, ..] => (0, "__", Expression, -2),
        [_, CloseArgument, ..] if !is_undecided(first) => (0, "__", CloseArgument, -1),
        [CloseSquare, ..] => (0, "", Close, -3),
        [Using, ..] => (0, "", Type, -3),
        [_, Insert, ..] => (0, "__", first, -2),
        [_, _, Insert, _] => (1, "__", second, -1),
        [_, _, _, Insert] => (2, "__", third, 0),
        [Insert, ..] if second != Nothing => (0, "__", second, 0),
        [Expression, OpenBrace | Type | Declaration, ..] => {
            (0, if options.flush_parameters { "!_" } else { "!_D" }, Signature, 0)
        }
        [Expression, Binary | Either, Expression, _] => (0, "___", Expression, -2),
        [Expression, Comma, Expression, _] => (0, "__9_", Expression, -2),
        [Expression, Open, Close, Colon] => (3, "", Bases, 0),
        [Expression, Cast, Colon, _] => (2, "", Bases, 0),
        [Expression, Semi, ..] => (0, "__", Statement, -1),
        [Expression, Colon, ..] => (0, "!__", Label, -1),
        [Expression, CloseBrace, ..] => (0, "", Statement, -1),
        [Expression, Open, Close, Const | Case] => (2, "_ _", Close, 0),
        [Expression, Cast, Const | Case, _] => (1, "_ _", Cast, 0),
        [Expression, Expression | Cast | Unary, ..] => (0, "__", Expression, -2),
        [Expression, Attribute, ..] => (0, "_ _", Expression, -2),
        [Expression, Path, Type, _] => (0, "___", Type, -2),
        [Unary, Expression | Type, ..] => (0, "__", Expression, -2),
        [Either, Cast, Close, _] => (0, "{_}_", Cast, -2),
        [Either, Expression | Type, ..] => (0, "{_}_", second, -2),
        [Either, Binary, ..] => (0, "R_{_}}", Binary, -1),
        [Binary, Binary, ..] => (0, "R{_}{_}}", Binary, -1),
        [Star, Const, ..] => (0, "__f", Star, 0),
        [Star, ..] => (0, "", Either, -2),
        [Less, ..] => (0, "L", Binary, -2),
        [Greater, ..] => (0, "G", Binary, -2),
        [Question, Expression, Colon | Bases, _] => (0, "__m", Binary, -2),
        [Sizeof, Cast, ..] => (0, "__", Expression, -2),
        [Sizeof, Expression, ..] => (0, "_ _", Expression, -2),
        [Open, Expression | Either, Close, _] => (0, "___", Expression, -2),
        [Open, Close, ..] => (0, "_,_", Expression, -2),
        [Open, Declaring | Type | Cast, Close, _] => (0, "___", Cast, -2),
        [Open, Declaring | Type | Expression, Comma, _] => (0, "___9", Open, -1),
        [Open, Statement | Declaration, ..] => (0, "__ ", Open, -1),
        [OpenSquare, OpenSquare, CloseSquare, CloseSquare] => (0, "____", Expression, -2),
        [OpenSquare, OpenSquare, ..] => (0, "__", AttributeHead, -1),
        [OpenSquare, ..] => (0, "", Open, -1),
        [Cast, Open, ..] => (0, "__", Open, -1),
        [Cast, Expression, ..] => (0, "_ _", Expression, -2),
        [Cast, Semi, ..] => (0, "", Expression, -2),
        [TypeName, Less, ..] => (1, "", Angle, 1),
        [TypeName, Path, ..] => (0, "__", Path, -1),
        [TypeName, Cast, ..] => (0, "__", TypeName, 0),
        [TypeName, Open | OpenSquare, ..] => (0, "", Expression, -2),
        [TypeName, ..] if second != Angle => (0, "", Type, -3),
        [Path, Expression | Type, ..] => (0, "#q__", second, -2),
        [Path, Path, ..] => (0, "__", Path, -1),
        [Const, ..] => (0, "", Type, -2),
        [Type, Type | Struct, ..] => (0, "_ _", second, -2),
        [Type, Expression, TypeName | Struct, _] => (0, "__", Type, -2),
        [Type, Expression | Either | Colon, ..] => (0, "_ ", Declaring, -1),
        [Type, Semi | Binary, ..] => (0, "", Declaring, 0),
        [Declaring, Comma, ..] => (0, "__ ", Declaring, -1),
        [Declaring, Either, ..] => (0, "_{_}", Declaring, -1),
        [Declaring, Expression, ..] if !matches!(third, Open | OpenSquare | Expression | Cast) => {
            (0, "_!_", Declaring, -1)
        }
        [Declaring, Binary | Colon, Expression, Comma | Semi | Close] => (0, "___", Declaring, -1),
        [Declaring, Cast, ..] => (0, "__", Declaring, -1),
        [Declaring, OpenBrace | Type | Declaration, ..] => {
            (0, if options.flush_parameters { "_" } else { "D_" }, Signature, 0)
        }
        [Declaring, Semi, ..] => (0, "__", Declaration, -1),
        [Declaring, Attribute, ..] => (0, "_ _", Declaring, -1),
        [Typedef, Type | Cast, Comma | Semi, _] => (1, "", Expression, -1),
        [Typedef, Type, ..] => (0, "_ _", Typedef, 0),
        [Typedef, Expression, ..] if !matches!(third, Open | Expression | Cast) => {
            (0, "_ !T_", Typedef, 0)
        }
        [Typedef, Comma, ..] => (0, "__ ", Typedef, 0),
        [Typedef, Semi, ..] => (0, "__", Declaration, -1),
        [Typedef, Either, Either | Cast, _] => (1, "{_}_", third, 0),
        [Struct, OpenBrace, ..] => (0, "_ _", StructHead, 0),
        [Struct, Expression | Type, Semi, _] => (0, "_ !T_", Declaring, 0),
        [Struct, Expression | Type, OpenBrace, _] => (0, "_ !T_ _", StructHead, 0),
        [Struct, Expression | Type, Colon, _] => (2, "", Bases, 2),
        [Struct, Expression | Type, ..] if third != Bases => (0, "_ _", Type, -2),
        [Struct, Attribute | Struct, ..] => (0, "_ _", Struct, -3),
        [StructHead, Declaration | Statement | Function, CloseBrace, _] => (0, "_>/_</_", Type, -2),
        [StructHead, CloseBrace, ..] => (0, "_,_", Type, -2),
        [Bases, Type | Expression, Comma, _] => (0, "_ __9", Bases, 0),
        [Bases, Type | Expression, OpenBrace, _] => (0, "_ _ _", OpenBrace, -2),
        [Access, Colon, ..] => (0, "__", Label, -1),
        [Access, ..] => (0, "", Type, -2),
        [Signature, Declaration, ..] => (0, "_/_", Signature, 0),
        [Signature, Statement, ..] => {
            (0, if options.flush_parameters { "_/_" } else { "_dd/_" }, Function, -1)
        }
        [Signature, Attribute, ..] => (0, "_ _", Signature, 0),
        [Catch, Cast | Expression, ..] => {
            (0, if options.flush_parameters { "__" } else { "_D_" }, Signature, 0)
        }
        [Function, Function | Declaration | Statement, ..] => (0, "_=_", second, -1),
        [Declaration, Declaration, ..] => (0, "_/_", second, -1),
        [Declaration, Statement | Function, ..] | [Statement, Declaration | Function, ..] => {
            (0, if options.close_declarations { "_/_" } else { "_=_" }, second, -1)
        }
        [Statement, Statement, ..] => {
            (0, if options.shared_lines { "_~_" } else { "_/_" }, second, -1)
        }
        [Semi, ..] => (0, " _", Statement, -1),
        [OpenBrace, CloseBrace, ..] => (0, "_,_", Statement, -1),
        [OpenBrace, Statement | Declaration | Function, CloseBrace, _] => {
            (0, "/_>/_/^_</", Statement, -1)
        }
        [OpenBrace, Expression, CloseBrace, _] => (0, "___", Expression, -2),
        [OpenBrace, Expression, Comma, CloseBrace] => (0, "____", Expression, -2),
        [If, Expression, ..] => (0, "_ _", Condition, 0),
        [Condition, OpenBrace, ..] => (0, "", BracedCondition, 0),
        [Condition, Statement, Governor, If] => (0, "/_>~_</_ _", If, 0),
        [Condition, Statement, Governor, _] => (0, "/_>~_</_", Governor, 0),
        [Condition, Statement, ..] => (0, "", Governor, 0),
        [Condition, Attribute, ..] => (0, "_ _", BracedCondition, 0),
        [BracedCondition, Statement | Expression, Governor, If] => (0, "/_~#x_/_ _", If, 0),
        [BracedCondition, Statement | Expression, Governor, _] => (0, "/_~#x_/_", Governor, 0),
        [BracedCondition, Statement | Expression, ..] => (0, "", BracedGovernor, 0),
        [Loop, Expression, ..] => (0, "_ _", Governor, -2),
        [Governor, Colon, ..] => (1, "", Bases, 1),
        [Governor, OpenBrace, ..] => (0, "", BracedGovernor, 0),
        [Governor, Statement, ..] => (0, "/_>~_</", Statement, -1),
        [BracedGovernor, Statement | Expression, ..] => (0, "/_~#x_/", Statement, -1),
        [Do, Statement, Governor, Semi] => (0, "_~#x_x#~__", Statement, -1),
        [Case, Semi, ..] => (0, "__", Statement, -1),
        [Case, Colon, ..] => (0, "__", Label, -1),
        [Case, Expression, ..] => (0, "_ _", Expression, -2),
        [Default, Colon, ..] => (0, "", Case, -3),
        [Default, ..] => (0, "", Expression, -2),
        [Label, Label, ..] => (0, "_~_", Label, -1),
        [Label, Statement | Declaration | Function, ..] => (0, "/^_~_", second, -1),
        [Label, CloseBrace, ..] => (0, "", Declaration, -1),
        [Directive, Define, ..] => (0, "U__", Directive, 0),
        [Directive, Governor | If, ..] => (0, "__", Directive, 0),
        [Directive, DirectiveEnd, ..] => (0, "i__", Insert, -1),
        [Directive, Expression | Function, DirectiveEnd, _] => (0, "i_ __", Insert, -1),
        [Directive, Expression, Expression, DirectiveEnd] => (0, "i_ _g__", Insert, -1),
        [Name, Semi, ..] => (0, "__/", Statement, -2),
        [Name, ..] => (0, "", Expression, -2),
        [Angle, Greater, ..] => (0, "_,_", Cast, -1),
        [Angle, Declaring | Type | Expression, Greater, _] => (0, "___", Cast, -1),
        [Angle, Declaring | Type | Expression, Comma, _] => (0, "___9", Angle, 0),
        [Angle, Struct, Expression | Type, end @ (Comma | Greater)] => {
            let pattern = if options.typenames_are_types { "__ !T__" } else { "__ !__" };
            if end == Comma { (0, pattern, Angle, 0) } else { (0, pattern, Cast, -1) }
        }
        [Template, Expression, Less, _] => (2, "", Angle, 2),
        [Template, Expression | TypeName, ..] => (0, "_ _", second, -2),
        [Template, Cast, Struct, _] => (0, "_ _", Struct, 0),
        [Template, ..] => (0, "", TypeName, 0),
        [Generic, Less, ..] => (1, "", Angle, 1),
        [Generic, ..] => (0, "", Expression, -2),
        [New, Open, Expression, Close] => (0, "____", New, 0),
        [New, Cast, ..] => (0, "_ _", Expression, -2),
        [New, ..] if second != Open => (0, "", Allocation, 0),
        [Allocation, Type | Const, ..] => (0, "_ _", Allocation, 0),
        [Allocation, Struct, Expression | Type, _] => (0, "_ _ _", Allocation, 0),
        [Allocation, Star, ..] => (0, "_{_}", Allocation, 0),
        [Allocation, Expression, ..] => (0, "_ ", Expression, -2),
        [Allocation, ..] if !matches!(second, TypeName | Struct | Path) => (0, "", Expression, -2),
        [Delete, Open, Close, _] => (0, "__,_", Delete, 0),
        [Delete, Expression, ..] => (0, "_ _", Expression, -2),
        [Operator, Binary | Unary | Either, Binary, _] => return None,
        [Operator, Binary | Unary | Either, ..] => (0, "_{_}", Expression, -2),
        [Operator, New | Delete, ..] => (0, "_ _", Expression, -2),
        [Operator, Comma, ..] => (0, "__", Expression, -2),
        [Operator, ..] if second != Star => (0, "", Allocation, 0),
        [Alignas, Declaring | Expression | Cast, ..] => (0, "__", Attribute, -1),
        [AttributeHead, CloseSquare, CloseSquare, _] => (0, "___", Attribute, -1),
        [AttributeHead, Expression | Comma, ..] => (0, "__", AttributeHead, 0),
        [AttributeHead, Using, Expression, Colon] => (0, "__ __ ", AttributeHead, 0),
        [Attribute, OpenBrace | Statement, ..] => (0, "_ _", second, -2),
        [Attribute, Label | Attribute | Declaring | Function, ..] => (0, "_ _", second, -1),
        [Attribute, Semi, ..] => (0, "__", Statement, -2),
        [Attribute, Typedef, ..] => (0, "_ _", Typedef, 0),
        _ => return None,
    };
    Some(Rule { skip, pattern, result, step })
}
