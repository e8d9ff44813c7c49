// Tangled from web/weave/dialect/c/categories.web.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Category {
    Expression,
    Unary,
    Binary,
    /// `+` or `-`, which may be either.
    Either,
    /// `*` or `&`, before we know whether `const` follows.
    Star,
    Question,
    Sizeof,
    New,
    /// `new` with as much of its type as has been seen.
    Allocation,
    Delete,
    /// The word `operator`.
    Operator,
    /// A function, such as `make_pair`, that may take arguments in angle brackets.
    Generic,
    Open,
    Close,
    OpenSquare,
    CloseSquare,
    OpenBrace,
    CloseBrace,
    /// `<`, not yet known to be a bracket or an operator.
    Less,
    Greater,
    /// `<` as a bracket.
    Angle,
    Comma,
    Semi,
    Colon,
    /// A colon that leads to base classes or initializers.
    Bases,
    /// `::`, with any namespace before it.
    Path,
    /// The name of a type, which may yet turn out to be called or subscripted.
    TypeName,
    Type,
    Const,
    /// A type, or a list of parameters, in brackets.
    Cast,
    Declaring,
    Declaration,
    Typedef,
    Using,
    Template,
    Struct,
    /// `struct`, its tag and its opening brace.
    StructHead,
    /// `public` and its kin.
    Access,
    /// A function up to its body.
    Signature,
    Function,
    Alignas,
    /// `[[` and what has followed so far.
    AttributeHead,
    Attribute,
    Statement,
    If,
    /// `if` with its condition.
    Condition,
    /// The same, when a brace follows.
    BracedCondition,
    /// `for`, `while` or `switch`.
    Loop,
    /// `else`, or a loop with its condition.
    Governor,
    BracedGovernor,
    Do,
    /// `case`, and the jumps such as `return`.
    Case,
    Default,
    Catch,
    Label,
    Insert,
    Directive,
    DirectiveEnd,
    /// The word `define` of a directive.
    Define,
    /// A section name.
    Name,
    /// `@[`, which with `@]` makes an expression of anything.
    OpenArgument,
    CloseArgument,
    /// The head of a macro or a section, which takes no part.
    Inert,
    /// What lies past the last scrap.
    Nothing,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    Any,
    Math,
    Text,
}
