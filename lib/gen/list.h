/* Every generator, in the order in which they are listed; the first of each kind is its default.
 * GENERATOR(name, use) stands for ss_name_generator. The use picks its random numbers, as
 * core/random.h says, so it never changes; a new generator takes the one after the highest. */
GENERATOR(exact, 1)
GENERATOR(hosking, 2)
GENERATOR(paxson, 3)
GENERATOR(ledesma, 4)
GENERATOR(dw, 5)
GENERATOR(rmd, 6)
GENERATOR(sra, 7)
GENERATOR(multiscale, 20)
GENERATOR(cascade, 8)
GENERATOR(srp, 9)
GENERATOR(sap, 10)
GENERATOR(mginf, 11)
GENERATOR(mgip, 12)
GENERATOR(pmpp, 13)
GENERATOR(fbndp, 14)
GENERATOR(sfrp, 15)
GENERATOR(onoff, 16)

GENERATOR(mwm, 21)
