//! Names and plain text in LaTeX.

use itertools::Itertools;

use crate::syntax::inverted_name;

/// The letters that LaTeX has a command for, each with the name of that command.
const COMMANDS: &[(char, &str)] = &[
    ('α', "alpha"),
    ('β', "beta"),
    ('γ', "gamma"),
    ('δ', "delta"),
    ('ε', "epsilon"),
    ('ζ', "zeta"),
    ('η', "eta"),
    ('θ', "theta"),
    ('ι', "iota"),
    ('κ', "kappa"),
    ('λ', "lambda"),
    ('μ', "mu"),
    ('ν', "nu"),
    ('ξ', "xi"),
    ('π', "pi"),
    ('ρ', "rho"),
    ('σ', "sigma"),
    ('τ', "tau"),
    ('υ', "upsilon"),
    ('φ', "phi"),
    ('χ', "chi"),
    ('ψ', "psi"),
    ('ω', "omega"),
    ('Γ', "Gamma"),
    ('Δ', "Delta"),
    ('Θ', "Theta"),
    ('Λ', "Lambda"),
    ('Ξ', "Xi"),
    ('Π', "Pi"),
    ('Σ', "Sigma"),
    ('Υ', "Upsilon"),
    ('Φ', "Phi"),
    ('Ψ', "Psi"),
    ('Ω', "Omega"),
    ('∂', "partial"),
    ('∇', "nabla"),
    ('ħ', "hbar"),
    ('ℏ', "hbar"),
];

/// An accent, such as the one that `\'{e}` puts on an e.
struct Accent {
    command: char,
    accented: &'static str,
    /// The same letters in the same order, without the accent.
    bare: &'static str,
}

const ACCENTS: &[Accent] = &[
    Accent {
        command: '\'',
        accented: "áéíóúÁÉÍÓÚ",
        bare: "aeiouAEIOU",
    },
    Accent {
        command: '`',
        accented: "àèìòù",
        bare: "aeiou",
    },
    Accent {
        command: '"',
        accented: "äëïöüÄÖÜ",
        bare: "aeiouAOU",
    },
    Accent {
        command: '^',
        accented: "âêîôû",
        bare: "aeiou",
    },
    Accent {
        command: '~',
        accented: "ñÑãõ",
        bare: "nNao",
    },
];

/// Any text, for text mode, with nothing in it taken as a command.
pub fn escaped(text: &str) -> String {
    text.chars().map(escaped_character).collect()
}

fn escaped_character(c: char) -> String {
    match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' | '^' | '~' | '<' | '>' | '|' | '"' | '`' => {
            format!("\\texttt{{\\char{}}}", u32::from(c))
        }
        ' '..='~' => c.to_string(),
        _ => beyond_ascii(c),
    }
}

/// A Greek or an accented letter. Any other character is shown by its code point.
fn beyond_ascii(c: char) -> String {
    if let Some((_, command)) = COMMANDS.iter().find(|(letter, _)| *letter == c) {
        return format!("$\\{command}$");
    }

    for accent in ACCENTS {
        for (accented, bare) in accent.accented.chars().zip(accent.bare.chars()) {
            if accented == c {
                return format!("\\{}{{{bare}}}", accent.command);
            }
        }
    }
    format!("[U+{:04X}]", u32::from(c))
}

/// A name, for mathematics mode: `x12` is x₁₂, `lambda_a` is λₐ, and `∂x` is ∂ₓ.
pub fn name(text: &str) -> String {
    if let Some(inverted) = inverted_name(text) {
        return format!("{}^{{-1}}", name(inverted));
    }

    let stem_length = if text.starts_with('∂') {
        '∂'.len_utf8()
    } else {
        let starts_subscript = |c: char| c == '_' || c.is_ascii_digit();
        text.find(starts_subscript).unwrap_or(text.len())
    };
    let (stem, subscript) = text.split_at(stem_length);

    let subscript = subscript.strip_prefix('_').unwrap_or(subscript);
    if stem.is_empty() || subscript.split('_').any(str::is_empty) {
        return symbol(text);
    }

    let indices = subscript.split('_').map(symbol).join(",");
    format!("{}_{{{indices}}}", symbol(stem))
}

/// A name, or a part of one, with no subscript.
fn symbol(text: &str) -> String {
    for (letter, command) in COMMANDS {
        if text == *command || text.chars().eq([*letter]) {
            return format!("\\{command} ");
        }
    }

    let is_letter = text.len() == 1 && text != "_";
    let is_number = text.chars().all(|c| c.is_ascii_digit());
    if is_letter || is_number {
        text.to_owned()
    } else {
        format!("\\textit{{{}}}", escaped(text))
    }
}
