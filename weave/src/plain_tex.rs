// Tangled from web/weave/plain_tex.web.

pub(crate) fn is_among(list: &str, name: &[u8]) -> bool {
    list.split_ascii_whitespace().any(|known| known.as_bytes() == name)
}

pub(crate) const IN_FORMULAS: &str = "
    , ; ! > { } | % # & $ quad qquad alpha beta gamma delta epsilon varepsilon zeta eta theta
    vartheta iota kappa lambda mu nu xi pi varpi rho varrho sigma varsigma tau upsilon phi varphi
    chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega aleph hbar imath jmath
    ell wp Re Im partial infty prime emptyset nabla surd top bot angle triangle backslash forall
    exists neg lnot flat natural sharp clubsuit diamondsuit heartsuit spadesuit sum prod coprod int
    oint bigcap bigcup bigsqcup bigvee bigwedge bigodot bigotimes bigoplus biguplus pm mp setminus
    cdot times ast star diamond circ bullet div cap cup uplus sqcap sqcup triangleleft
    triangleright wr bigcirc vee lor wedge land oplus ominus otimes oslash odot dagger ddagger le
    leq ge geq ne neq not prec preceq succ succeq ll gg subset subseteq supset supseteq sqsubseteq
    sqsupseteq in notin ni vdash dashv mid parallel equiv sim simeq asymp approx cong bowtie propto
    models doteq perp leftarrow gets rightarrow to Leftarrow Rightarrow leftrightarrow
    Leftrightarrow longleftarrow longrightarrow Longleftarrow Longrightarrow longleftrightarrow
    Longleftrightarrow iff mapsto longmapsto hookleftarrow hookrightarrow uparrow downarrow
    updownarrow Uparrow Downarrow nearrow searrow swarrow nwarrow lbrace rbrace lbrack rbrack
    lfloor rfloor lceil rceil langle rangle vert Vert big Big bigg Bigg bigl bigr Bigl Bigr biggl
    biggr Biggl Biggr bigm ldots cdots vdots ddots colon arccos arcsin arctan arg cos cosh cot coth
    csc deg det dim exp gcd hom inf ker lg lim liminf limsup ln log max min Pr sec sin sinh sup tan
    tanh bmod pmod sqrt over atop choose hat check tilde acute grave dot ddot breve bar vec widehat
    widetilde overline underline overbrace underbrace overrightarrow overleftarrow limits nolimits
    displaystyle textstyle scriptstyle mathbin mathrel mathop mathord phantom rm it bf tt cal";

pub(crate) const IN_TEXT: &str = r#"
    % # & $ _ . \ / - ' ` " ^ ~ = quad qquad enspace enskip thinspace dots ldots TeX rm it sl bf tt sc
    S P dag ddag copyright ae AE oe OE aa AA ss hbox underbar lq rq lbrack rbrack slash relax"#;

pub(crate) const WITH_ARGUMENT: &str = r#"
    . \ & ' ` " ^ ~ = hbox underbar sqrt pmod hat check tilde acute grave dot ddot breve bar vec
    widehat widetilde overline underline overbrace underbrace overrightarrow overleftarrow phantom
    mathbin mathrel mathop mathord big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr bigm"#;
