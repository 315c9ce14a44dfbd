//! LaTeX for printed values. The output is ASCII, so any engine compiles it.

use itertools::Itertools;

use super::output::{Tree, enclose};
use crate::module::Betti;
use crate::stack::deeper;
use crate::syntax::{self, Expr, Node};

pub const OPENING: &str = "\\documentclass{article}\n\\usepackage{amsmath}\n\\setlength{\\parindent}{0pt}\n\\begin{document}\n\\raggedright\n\n";
pub const CLOSING: &str = "\\end{document}\n";

const GREEK: &str = "αalpha βbeta γgamma δdelta εepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho σsigma τtau \
                     υupsilon φphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega ∂partial ∇nabla ħhbar ℏhbar";

/// Each letter with its command.
fn greek() -> impl Iterator<Item = (char, &'static str)> {
    GREEK
        .split_whitespace()
        .filter_map(|entry| entry.chars().next().map(|letter| (letter, &entry[letter.len_utf8()..])))
}

/// Any text, for text mode, with nothing in it taken as a command.
fn escaped(text: &str) -> String {
    const ACCENTS: [(&str, &str, char); 5] = [
        ("áéíóúÁÉÍÓÚ", "aeiouAEIOU", '\''),
        ("àèìòù", "aeiou", '`'),
        ("äëïöüÄÖÜ", "aeiouAOU", '"'),
        ("âêîôû", "aeiou", '^'),
        ("ñÑãõ", "nNao", '~'),
    ];
    let accented = |c| {
        ACCENTS.iter().find_map(|(from, to, mark)| {
            Some(format!("\\{mark}{{{}}}", from.chars().zip(to.chars()).find(|p| p.0 == c)?.1))
        })
    };
    let escape = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' | '^' | '~' | '<' | '>' | '|' | '"' | '`' => format!("\\texttt{{\\char{}}}", c as u32),
        ' '..='~' => c.to_string(),
        _ => match greek().find(|(letter, _)| *letter == c) {
            Some((_, command)) => format!("$\\{command}$"),
            None => accented(c).unwrap_or_else(|| format!("[U+{:04X}]", c as u32)),
        },
    };
    text.chars().map(escape).collect()
}

/// `x12` is x₁₂, `lambda_a` is λₐ, and `∂x` is ∂ₓ.
fn name(text: &str) -> String {
    let symbol = |text: &str| match greek()
        .find(|(letter, command)| text == *command || text.chars().eq([*letter]))
    {
        Some((_, command)) => format!("\\{command} "),
        None if text.len() == 1 && text != "_" || text.chars().all(|c| c.is_ascii_digit()) => text.to_owned(),
        None => format!("\\textit{{{}}}", escaped(text)),
    };
    let split = if text.starts_with('∂') {
        '∂'.len_utf8()
    } else {
        text.find(|c: char| c == '_' || c.is_ascii_digit()).unwrap_or(text.len())
    };
    let (stem, index) = text.split_at(split);
    let parts = index.strip_prefix('_').unwrap_or(index).split('_').collect_vec();
    if stem.is_empty() || parts.contains(&"") {
        symbol(text)
    } else {
        format!("{}_{{{}}}", symbol(stem), parts.into_iter().map(symbol).join(","))
    }
}

fn expression(expr: &Expr) -> String {
    deeper(|| node(expr))
}

fn node(expr: &Expr) -> String {
    let closed = |expr: &Expr| {
        if matches!(expr.node, Node::Sum(_)) { format!("({})", expression(expr)) } else { expression(expr) }
    };
    match &expr.node {
        Node::Number(n) => n.to_string(),
        Node::Name(text) => name(text),
        Node::Negative(a) => format!("-{}", closed(a)),
        Node::Power(base, exponent) => format!("{}^{{{}}}", closed(base), expression(exponent)),
        // A line end after each term keeps TeX's input buffer from overflowing.
        Node::Sum(terms) => terms.iter().map(closed).join("\n+").replace("\n+-", "\n-"),
        Node::Product(factors) => {
            let (mut sign, mut parts) = ("", Vec::<&Expr>::new());
            let mut done = None;
            let joined = |done: Option<String>, parts: &[&Expr]| {
                done.into_iter().chain(parts.iter().map(|part| closed(part))).join("\\,")
            };
            for (divides, factor) in factors {
                match &factor.node {
                    _ if *divides => {
                        let top = if let (None, [only]) = (&done, &parts[..]) {
                            expression(only)
                        } else {
                            joined(done.take(), &parts)
                        };
                        done = Some(format!("\\frac{{{top}}}{{{}}}", expression(factor)));
                        parts.clear();
                    }
                    Node::Negative(inner) if done.is_none() && parts.is_empty() => {
                        (sign, parts) = ("-", vec![&**inner])
                    }
                    _ => parts.push(factor),
                }
            }
            format!("{sign}{}", joined(done, &parts))
        }
        _ => unreachable!("printed elements hold only arithmetic"),
    }
}

fn formula(text: &str) -> String {
    if text.chars().all(|c| c.is_ascii_digit() || matches!(c, '-' | '.')) {
        return text.to_owned();
    }
    let side = |side: &str| {
        syntax::parse(side).map_or_else(|_| format!("\\text{{{}}}", escaped(side)), |expr| expression(&expr))
    };
    text.split(" = ").map(side).join(" = ")
}

fn table(betti: &Betti) -> String {
    let row = |label: String, cells: &[usize]| {
        format!(
            "{label} & {} \\\\\n",
            cells.iter().map(|&n| if n == 0 { ".".into() } else { n.to_string() }).join(" & ")
        )
    };
    let rows = betti.table.iter().zip(betti.first_row..).map(|(cells, j)| row(j.to_string(), cells)).join("");
    let (columns, total) = (betti.total.len(), row("\\text{total}".into(), &betti.total));
    format!(
        "\\begin{{array}}{{r|{}}}\n & {} \\\\ \\hline\n{total}{rows}\\end{{array}}",
        "r".repeat(columns),
        (0..columns).join(" & ")
    )
}

fn math(out: &mut String, tree: Tree) {
    const COMMA: &str = ",\\allowbreak\\;\n";
    match tree {
        Tree::Formula(text) => out.push_str(&formula(&text)),
        Tree::Words(text) => out.extend(["\\text{", &escaped(&text), "}"]),
        Tree::Number(digits) => out.push_str(&digits),
        Tree::Truth(truth) => out.extend(["\\text{", &truth.to_string(), "}"]),
        Tree::Infinite => out.push_str("\\infty"),
        Tree::Vector(items) => enclose(out, ["\\bigl(", COMMA, "\\bigr)"], items, math),
        Tree::List(items) => enclose(out, ["\\bigl[", COMMA, "\\bigr]"], items, math),
        Tree::Record(fields) => enclose(out, ["\\{", COMMA, "\\}"], fields, |out, (name, value)| {
            out.extend(["\\text{", &escaped(name), ": }"]);
            math(out, value);
        }),
        Tree::Long(module) => math(out, Tree::List(Tree::generators(&module, true).collect())),
        Tree::Betti(betti, _) => out.push_str(&table(&betti)),
    }
}

/// A paragraph for one result. Inline mathematics, unlike a display, breaks across lines.
pub fn display(out: &mut String, label: &str, tree: Tree, notes: &str) {
    out.extend(["\\textbf{", &escaped(label), "} $=\n"]);
    match if let Tree::Long(module) = &tree {
        Tree::List(Tree::generators(module, true).collect())
    } else {
        tree
    } {
        Tree::List(items)
            if items.iter().map(Tree::width).sum::<usize>() > 60 && !matches!(items[0], Tree::Number(_)) =>
        {
            enclose(
                out,
                [
                    "\\bigl[$\\par\n\\hangindent 2em\\quad $",
                    ",$\\par\\smallskip\n\\hangindent 2em\\quad $",
                    "\\,\\bigr]",
                ],
                items,
                math,
            );
        }
        other => math(out, other),
    }
    out.extend(if notes.is_empty() { ["$", "", ""] } else { ["$ \\quad(", notes, ")"] });
    out.push_str("\n\\medskip\n\n");
}
