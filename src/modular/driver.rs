//! The one driver of every modular computation.
//!
//! A [`Job`] goes through four steps:
//!
//! 1. It *learns* the shape of its answer modulo one prime: which coefficients there are, and the
//!    shortest way to compute them.
//! 2. It *replays* that way modulo as many other primes, and at as many points, as the driver asks for.
//! 3. The driver *reconstructs* the coefficients from those images.
//! 4. The job *confirms* them, exactly or against a [`Witness`] that had no part in steps 1 to 3.
//!
//! If the first prime was unlucky, the replays fail or the confirmation does, and the driver starts
//! again with new primes. Only finitely many primes are unlucky for a given problem.
//!
//! The scheme is that of E. Arnold, *Modular algorithms for computing Gröbner bases* (2003), with the
//! replay of C. Traverso, *Gröbner trace algorithms* (1988).

use super::functions::ImagesAt;
use super::number_field::{ImageInExtension, NumberField};
use super::{
    Attempt, EightPrimes, Field, Image, ImageIn, OnePrime, Point, functions, if_lucky, rationals,
    unlucky_unless,
};
use super::{Extension, Failure, Packed};
use crate::context::Context;
use crate::error::Result;
use crate::number::Integer;
use crate::number::prime::Primes;
use crate::number::random::Seed;
use crate::ring::fraction::FractionField;
use crate::ring::{Coefficients, Kind, Scalar};

/// The number of attempts for work that succeeds at all but finitely many primes.
pub const UNTIL_LUCKY: usize = usize::MAX;

/// A computation whose answer is determined by some vectors of coefficients.
pub trait Job: Sync {
    /// What is learned modulo the first prime.
    type Shape: Sync;
    type Answer;

    fn learn(&self, source: &mut Source, context: &Context) -> Attempt<Self::Shape>;

    /// The coefficients in one field. This is the unit of work that threads and clusters share.
    fn replay(&self, shape: &Self::Shape, field: &EightPrimes, context: &Context)
    -> Attempt<Image>;

    /// The coefficients in a number field modulo a prime that does not split. A job that does not
    /// offer this fails when split primes are rare, and so must limit its attempts.
    fn replay_in_extension(
        &self,
        _shape: &Self::Shape,
        _field: &Extension,
        _context: &Context,
    ) -> Attempt<Vec<Vec<Packed>>> {
        Err(Failure::Unlucky)
    }

    /// The coefficients at several points. A job may do these faster together than one by one.
    fn replay_at(
        &self,
        shape: &Self::Shape,
        field: &EightPrimes,
        points: &[Point],
        context: &Context,
    ) -> Attempt<Vec<Image>> {
        points
            .iter()
            .map(|point| self.replay(shape, &field.at(point.clone()), context))
            .collect()
    }

    /// All that another process needs for [`replay_at`](Self::replay_at), if the job can be sent to one.
    #[cfg(feature = "cluster")]
    fn parcel(&self, _shape: &Self::Shape) -> Option<Vec<u8>> {
        None
    }

    /// Checks the reconstructed coefficients and makes the answer from them.
    fn confirm(
        &self,
        shape: Self::Shape,
        coefficients: Vec<Vec<Scalar>>,
        context: &Context,
    ) -> Attempt<Self::Answer>;
}

/// The primes and points for one problem over QQ, QQ(q…) or a number field.
pub struct Source<'a> {
    /// The coefficient field, if it has parameters.
    functions: Option<&'a FractionField>,
    number_field: Option<NumberField<'a>>,
    primes: Primes,
    must_not_vanish: Vec<&'a Scalar>,
}

impl<'a> Source<'a> {
    /// The `seed` must depend on the whole problem. An image in which one of `must_not_vanish` is zero
    /// or has a pole would be that of a visibly different problem, and is not learned from.
    pub fn new(ring: &'a Coefficients, seed: Seed, must_not_vanish: Vec<&'a Scalar>) -> Self {
        let functions = match ring.kind() {
            Kind::Rationals | Kind::Extension { .. } => None,
            Kind::Fractions(field) => Some(field),
            Kind::Integers
            | Kind::PrimeField(_)
            | Kind::Residues(_)
            | Kind::Polynomials(_)
            | Kind::Quotient(_) => {
                unreachable!("{ring} does not claim that it can be recovered from images")
            }
        };
        Self {
            functions,
            number_field: NumberField::new(ring),
            primes: Primes::new(seed),
            must_not_vanish,
        }
    }

    /// An image modulo a prime that has not been used, at a random point.
    pub fn fresh_field(&mut self, context: &Context) -> Result<OnePrime> {
        let parameters = self.functions.map_or(0, |field| field.ring.names.len());
        loop {
            context.spend(10 * self.must_not_vanish.len() as u64)?;
            let field = match &self.number_field {
                Some(field) => field.random_image(&mut self.primes, context)?,
                None => OnePrime::random_image(&mut self.primes, parameters),
            };
            if field
                .import(&self.must_not_vanish)
                .is_ok_and(|values| !values.contains(&0))
            {
                return Ok(field);
            }
        }
    }

    /// A seed for random choices inside one image.
    pub fn fresh_seed(&mut self) -> Seed {
        self.primes.random.seed()
    }

    /// Repeats an attempt until it is lucky. Gives `None` if none of that many is.
    pub fn retry<T>(
        &mut self,
        attempts: usize,
        mut attempt: impl FnMut(&mut Self) -> Attempt<T>,
    ) -> Result<Option<T>> {
        for _ in 0..attempts {
            if let Some(value) = if_lucky(attempt(self))? {
                return Ok(Some(value));
            }
        }
        Ok(None)
    }

    /// Takes a job through its four steps.
    pub fn solve<J: Job>(
        &mut self,
        job: &J,
        attempts: usize,
        context: &Context,
    ) -> Result<Option<J::Answer>> {
        self.retry(attempts, |source| {
            let shape = job.learn(source, context)?;
            let coefficients = source.reconstruct(job, &shape, context)?;
            job.confirm(shape, coefficients, context)
        })
    }

    /// An answer that needs no reconstruction, such as a list of monomials. It is taken, as
    /// probabilistic, when two images give the same.
    pub fn agreed<T: PartialEq + Send>(
        &mut self,
        attempts: usize,
        compute: &(dyn Fn(&OnePrime, Seed, &Context) -> Attempt<T> + Sync),
        context: &Context,
    ) -> Result<Option<T>> {
        self.retry(attempts, |source| {
            let fields = [source.fresh_field(context)?, source.fresh_field(context)?];
            let seeds = [source.fresh_seed(), source.fresh_seed()];
            let (first, second) = context.join(
                |context| compute(&fields[0], seeds[0], context),
                |context| compute(&fields[1], seeds[1], context),
            )?;

            unlucky_unless(first == second)?;
            context.mark_probabilistic_if(true);
            Ok(first)
        })
    }

    /// Vectors of rational numbers from their images. The caller has to confirm them.
    pub fn fractions(&mut self, image: ImageIn, context: &Context) -> Attempt<Vec<Vec<Scalar>>> {
        rationals::reconstruct(&mut self.primes, image, context.threads(), context)
    }

    /// Vectors of integers that are known to lie below 2^`bits` in absolute value, from their images.
    /// There is nothing to confirm.
    pub fn integers(
        &mut self,
        bits: u64,
        image: ImageIn,
        context: &Context,
    ) -> Attempt<Vec<Vec<Integer>>> {
        rationals::integers(&mut self.primes, bits, image, context)
    }

    fn reconstruct<J: Job>(
        &mut self,
        job: &J,
        shape: &J::Shape,
        context: &Context,
    ) -> Attempt<Vec<Vec<Scalar>>> {
        let image_in = |field: &EightPrimes, context: &Context| job.replay(shape, field, context);
        let images_at = |field: &EightPrimes, points: &[Point], context: &Context| {
            job.replay_at(shape, field, points, context)
        };
        let in_extension =
            |field: &Extension, context: &Context| job.replay_in_extension(shape, field, context);

        #[cfg(feature = "cluster")]
        if let Some(cluster) = context.cluster()
            && let Some(parcel) = job.parcel(shape)
        {
            let remote =
                super::remote::Remote::new(&*cluster, parcel, self.functions.is_some(), context)?;
            return context.on_threads(remote.width, |context| {
                self.reconstruct_from(
                    &|field, context| remote.image(field, context),
                    &|field, points, context| remote.images_at(field, points, context),
                    &in_extension,
                    context,
                )
            })?;
        }
        self.reconstruct_from(&image_in, &images_at, &in_extension, context)
    }

    fn reconstruct_from(
        &mut self,
        image_in: ImageIn,
        images_at: ImagesAt,
        in_extension: ImageInExtension,
        context: &Context,
    ) -> Attempt<Vec<Vec<Scalar>>> {
        match (&self.number_field, self.functions) {
            (Some(field), _) => {
                field.reconstruct(&mut self.primes, image_in, in_extension, context)
            }
            (None, Some(ring)) => {
                functions::reconstruct(ring, &mut self.primes, images_at, context)
            }
            (None, None) => self.fractions(image_in, context),
        }
    }
}

/// An answer as it was computed separately, modulo a prime that is used for nothing else.
pub struct Witness {
    pub field: OnePrime,
    pub coefficients: Vec<Vec<u32>>,
}

impl Witness {
    /// Succeeds if the candidate has the witness for its image. That is strong evidence, and no proof.
    pub fn confirm(&self, candidate: &[Vec<Scalar>], context: &Context) -> Attempt<()> {
        unlucky_unless(candidate.len() == self.coefficients.len())?;

        let pairs = candidate.iter().zip(&self.coefficients).collect();
        context.map_in_parallel(
            pairs,
            true,
            |(vector, expected): (&Vec<Scalar>, &Vec<u32>), _| {
                let image = self.field.import(&Vec::from_iter(vector))?;
                unlucky_unless(image == *expected)
            },
        )?;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    use super::*;
    use crate::ring::Ring;

    /// Recovers given numbers. Its first attempts learn a wrong shape, which drops the last of them.
    struct Echo {
        numbers: Vec<Scalar>,
        unlucky_attempts: usize,
        attempts: AtomicUsize,
    }

    impl Job for Echo {
        type Shape = (usize, Witness);
        type Answer = Vec<Scalar>;

        fn learn(&self, source: &mut Source, context: &Context) -> Attempt<Self::Shape> {
            let is_unlucky = self.attempts.fetch_add(1, Relaxed) < self.unlucky_attempts;
            let field = source.fresh_field(context)?;
            let coefficients = vec![field.import(&Vec::from_iter(&self.numbers))?];
            Ok((
                self.numbers.len() - usize::from(is_unlucky),
                Witness {
                    field,
                    coefficients,
                },
            ))
        }

        fn replay(
            &self,
            (count, _): &Self::Shape,
            field: &EightPrimes,
            _: &Context,
        ) -> Attempt<Image> {
            Ok(vec![
                field.import(&Vec::from_iter(&self.numbers[..*count]))?,
            ])
        }

        fn confirm(
            &self,
            (_, witness): Self::Shape,
            found: Vec<Vec<Scalar>>,
            context: &Context,
        ) -> Attempt<Vec<Scalar>> {
            witness.confirm(&found, context)?;
            Ok(found.concat())
        }
    }

    fn source(ring: &Coefficients) -> Source<'_> {
        Source::new(ring, Seed::of(&0u64), Vec::new())
    }

    #[test]
    fn an_unlucky_shape_is_noticed_and_the_next_attempt_recovers_the_answer() -> Result<()> {
        let problems = [
            ("QQ", ["-3/7", "2^900/3^500", "5^300/11"]),
            ("QQ[a]/(a^3 - 2)", ["a/3", "2^200*a^2 - 1/7", "5"]),
            ("QQ(q)", ["1/q", "(3*q^20 - 2^99)/(q^7 + 5)", "4"]),
            ("QQ(p, q)", ["p/q", "(p^2*q - 3)/(q + 2*p)", "q^3"]),
        ];
        for (ring, numbers) in problems {
            let ring: Coefficients = ring.parse()?;
            let numbers: Vec<_> = numbers
                .iter()
                .map(|text| ring.parse(text))
                .collect::<Result<_>>()?;
            let solve = |attempts| {
                let job = Echo {
                    numbers: numbers.clone(),
                    unlucky_attempts: 2,
                    attempts: 0.into(),
                };
                source(&ring).solve(&job, attempts, &Context::plain())
            };

            assert_eq!(solve(2)?, None);
            assert_eq!(solve(3)?, Some(numbers));
        }
        Ok(())
    }

    #[test]
    fn a_witness_refuses_a_wrong_coefficient_and_a_missing_vector() -> Result<()> {
        let (ring, context) = (Coefficients::rationals(), Context::plain());
        let field = source(&ring).fresh_field(&context)?;
        let witness = Witness {
            coefficients: vec![vec![field.one()]],
            field,
        };

        assert!(witness.confirm(&[vec![ring.one()]], &context).is_ok());
        assert!(
            witness
                .confirm(&[vec![ring.parse("2")?]], &context)
                .is_err()
        );
        assert!(witness.confirm(&[], &context).is_err());
        Ok(())
    }

    #[test]
    fn a_prime_that_divides_a_coefficient_is_passed_over() -> Result<()> {
        let (ring, context) = (Coefficients::rationals(), Context::plain());
        let first = source(&ring).fresh_field(&context)?.prime();

        for text in [format!("{first}"), format!("1/{first}")] {
            let coefficient = ring.parse(&text)?;
            let mut source = Source::new(&ring, Seed::of(&0u64), vec![&coefficient]);
            assert_ne!(source.fresh_field(&context)?.prime(), first);
        }
        Ok(())
    }

    #[test]
    fn two_images_must_agree_and_the_answer_is_marked() -> Result<()> {
        let (ring, context) = (Coefficients::rationals(), Context::plain());

        let differing = context
            .observe(|| source(&ring).agreed(3, &|field, _, _| Ok(field.prime()), &context))?;
        assert_eq!((differing.value, differing.probabilistic), (None, false));

        let equal = context.observe(|| source(&ring).agreed(1, &|_, _, _| Ok(7), &context))?;
        assert_eq!((equal.value, equal.probabilistic), (Some(7), true));
        Ok(())
    }
}
