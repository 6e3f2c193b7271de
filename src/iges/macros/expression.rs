//! Expressions, compiled to postfix steps, and Fortran's ways of spelling a number.

use super::scanner::{Fault, Names, Scanner};
use crate::iges::Param;

/// How deep parentheses may nest.
const MAX_PARENTHESES: usize = 64;
/// The widest field of `STRING`.
const MAX_WIDTH: usize = 256;

/// The operators, from the loosest to the tightest. Those of one rank act from left to right.
const RANKS: [&[(&str, Operator)]; 6] = [
    &[(".OR.", Operator::Test(|a, b| a != 0.0 || b != 0.0))],
    &[(".AND.", Operator::Test(|a, b| a != 0.0 && b != 0.0))],
    &[
        (".LT.", Operator::Test(|a, b| a < b)),
        (".LE.", Operator::Test(|a, b| a <= b)),
        (".EQ.", Operator::Test(|a, b| a == b)),
        (".NE.", Operator::Test(|a, b| a != b)),
        (".GE.", Operator::Test(|a, b| a >= b)),
        (".GT.", Operator::Test(|a, b| a > b)),
    ],
    &[
        ("+", Operator::Arithmetic(i64::checked_add, |a, b| a + b)),
        ("-", Operator::Arithmetic(i64::checked_sub, |a, b| a - b)),
    ],
    &[
        ("*", Operator::Arithmetic(i64::checked_mul, |a, b| a * b)),
        ("/", Operator::Arithmetic(i64::checked_div, |a, b| a / b)),
    ],
    &[("**", Operator::Arithmetic(whole_power, f64::powf))],
];
const COMPARISONS: usize = 2;
const POWERS: usize = 5;

#[derive(Clone, Copy)]
enum Operator {
    /// For two integers, and for any other two numbers.
    Arithmetic(fn(i64, i64) -> Option<i64>, fn(f64, f64) -> f64),
    Test(fn(f64, f64) -> bool),
}

enum Step {
    Constant(Param),
    Variable(usize),
    Operator(Operator),
    Negate,
    /// A function, and whether its result is an integer.
    Call(fn(f64) -> f64, bool),
}

pub(super) struct Expression(Vec<Step>);

fn whole_power(base: i64, exponent: i64) -> Option<i64> {
    let power = base.checked_pow(u32::try_from(exponent.unsigned_abs()).ok()?)?;
    if exponent < 0 { 1_i64.checked_div(power) } else { Some(power) }
}

fn function(name: &str) -> Option<Step> {
    let name = name.to_ascii_uppercase();
    let function: fn(f64) -> f64 = match name.as_str() {
        "IABS" | "ABS" | "DABS" => f64::abs,
        "ISIGN" | "SIGN" | "DSIGN" => |x| if x == 0.0 { 0.0 } else { x.signum() },
        "IFIX" | "INT" | "IDINT" | "AINT" => f64::trunc,
        "FLOAT" | "SNGL" | "DBLE" => |x| x,
        "SIN" | "DSIN" => f64::sin,
        "COS" | "DCOS" => f64::cos,
        "TAN" | "DTAN" => f64::tan,
        "ATAN" | "DATAN" => f64::atan,
        "EXP" | "DEXP" => f64::exp,
        "ALOG" | "DLOG" => f64::ln,
        "ALOG10" | "DLOG10" => f64::log10,
        "SQRT" | "DSQRT" => f64::sqrt,
        _ => return None,
    };
    Some(Step::Call(function, name.starts_with('I')))
}

struct Compiler<'a, 'b> {
    words: &'a mut Scanner<'b>,
    names: &'a mut Names,
    steps: Vec<Step>,
    depth: usize,
}

impl Compiler<'_, '_> {
    fn rank(&mut self, rank: usize) -> Result<(), Fault> {
        let Some(operators) = RANKS.get(rank) else { return self.operand() };
        let not = rank == COMPARISONS && self.words.eat(".NOT.");
        // A sign binds less tightly than a power: -2**2 is -4.
        let negative = rank == POWERS && self.sign();
        self.rank(rank + 1)?;
        while let Some((_, operator)) = operators.iter().find(|(word, _)| self.words.eat(word)) {
            let negative = rank == POWERS && self.sign();
            self.rank(rank + 1)?;
            self.steps.extend(negative.then_some(Step::Negate));
            self.steps.push(Step::Operator(*operator));
        }
        self.steps.extend(negative.then_some(Step::Negate));
        self.steps.extend(not.then_some(Step::Call(|x| f64::from(x == 0.0), true)));
        Ok(())
    }

    fn sign(&mut self) -> bool {
        !self.words.eat("+") && self.words.eat("-")
    }

    fn operand(&mut self) -> Result<(), Fault> {
        let step = match self.words.name() {
            Some(name) if self.words.sees("(") => {
                let call = function(&name).ok_or_else(|| format!("{name} is not a function"))?;
                self.parenthesis()?;
                call
            }
            Some(name) => Step::Variable(self.names.place(&name)),
            None if self.words.sees("(") => return self.parenthesis(),
            None => Step::Constant(self.words.constant()?),
        };
        self.steps.push(step);
        Ok(())
    }

    fn parenthesis(&mut self) -> Result<(), Fault> {
        self.depth += 1;
        if self.depth > MAX_PARENTHESES {
            return Err(format!("its parentheses nest deeper than the limit of {MAX_PARENTHESES}"));
        }
        self.words.expect("(")?;
        self.rank(0)?;
        self.depth -= 1;
        self.words.expect(")")
    }
}

impl Expression {
    pub(super) fn read(words: &mut Scanner<'_>, names: &mut Names) -> Result<Self, Fault> {
        let mut compiler = Compiler { words, names, steps: Vec::new(), depth: 0 };
        compiler.rank(0)?;
        Ok(Self(compiler.steps))
    }

    pub(super) fn cost(&self) -> usize {
        self.0.len()
    }

    /// The variable that is the whole expression.
    pub(super) fn lone_variable(&self) -> Option<usize> {
        if let [Step::Variable(place)] = self.0[..] { Some(place) } else { None }
    }

    /// A variable that has no value yet is [`Param::Default`].
    pub(super) fn evaluate(&self, variables: &[Param], names: &Names) -> Result<Param, Fault> {
        let mut stack = Vec::new();
        for step in &self.0 {
            let mut pop = || stack.pop().unwrap_or_default();
            let value = match step {
                Step::Constant(value) => value.clone(),
                Step::Variable(place) => match &variables[*place] {
                    Param::Default => return Err(format!("{} has no value yet", names.name(*place))),
                    value => value.clone(),
                },
                Step::Negate => match pop() {
                    Param::Int(value) => Param::Int(value.saturating_neg()),
                    value => Param::Real(0.0 - number(&value)?),
                },
                Step::Call(function, whole) => {
                    let result = finite(function(number(&pop())?))?;
                    if *whole { Param::Int(result as i64) } else { Param::Real(result) }
                }
                Step::Operator(operator) => {
                    let right = pop();
                    operator.apply(&pop(), &right)?
                }
            };
            stack.push(value);
        }
        Ok(stack.pop().unwrap_or_default())
    }
}

impl Operator {
    fn apply(self, left: &Param, right: &Param) -> Result<Param, Fault> {
        match (self, left, right) {
            (Self::Arithmetic(whole, _), Param::Int(a), Param::Int(b)) => {
                whole(*a, *b).map(Param::Int).ok_or_else(|| "it divides by zero or overflows".into())
            }
            (Self::Arithmetic(_, real), ..) => finite(real(number(left)?, number(right)?)).map(Param::Real),
            (Self::Test(test), ..) => Ok(test(number(left)?, number(right)?).into()),
        }
    }
}

pub(super) fn number(value: &Param) -> Result<f64, Fault> {
    value.as_real().ok_or_else(|| "a number is needed where it has a string".into())
}

fn finite(value: f64) -> Result<f64, Fault> {
    if value.is_finite() { Ok(value) } else { Err("its result is not a finite number".into()) }
}

/// The format of `STRING`: `Iw`, `Fw.d`, `Ew.d` or `Dw.d`.
pub(super) struct Format {
    letter: &'static str,
    width: usize,
    decimals: usize,
}

impl Format {
    pub(super) fn read(words: &mut Scanner<'_>) -> Result<Self, Fault> {
        let letter = ["I", "F", "E", "D"].into_iter().find(|letter| words.eat(letter));
        let width = words.whole_number();
        let decimals = if words.eat(".") { words.whole_number() } else { Some(0) };
        match (letter, width, decimals) {
            (Some(letter), Some(width @ 1..=MAX_WIDTH), Some(decimals @ 0..=MAX_WIDTH)) => {
                Ok(Self { letter, width, decimals })
            }
            _ => Err(format!("its format is not Iw, Fw.d, Ew.d or Dw.d with a width of 1 to {MAX_WIDTH}")),
        }
    }

    /// As in Fortran, a number too wide for its field becomes asterisks.
    pub(super) fn spell(&self, value: f64) -> String {
        let Self { letter, width, decimals } = *self;
        let mut text = match letter {
            "I" => (value as i64).to_string(),
            "F" if decimals == 0 => format!("{value:.0}."),
            "F" => format!("{value:.decimals$}"),
            _ => {
                let scientific = format!("{:.*e}", decimals.max(1) - 1, value.abs());
                let (digits, exponent) = scientific.split_once('e').unwrap_or_default();
                let exponent = exponent.parse::<i32>().unwrap_or(0) + i32::from(value != 0.0);
                format!(
                    "{}0.{}{letter}{exponent:+03}",
                    if value < 0.0 { "-" } else { "" },
                    digits.replace('.', "")
                )
            }
        };
        if text.len() > width && text.trim_start_matches('-').starts_with("0.") {
            text = text.replacen("0.", ".", 1);
        }
        if text.len() > width { "*".repeat(width) } else { format!("{text:>width$}") }
    }
}
