package org.niftrace.wavefront.internal.material;

import org.niftrace.core.internal.Scalars;
import org.niftrace.wavefront.internal.lanes.Lanes;
import org.niftrace.wavefront.internal.lanes.Lanes3;

/** The functions of {@link Ggx} for a block of paths. One thread's scratch memory. */
final class GgxLanes {
    private final Lanes3 stretched = new Lanes3();
    private final Lanes scratch = new Lanes();

    Lanes distribution(Lanes3 halfVector, Lanes alpha, Lanes destination) {
        Lanes spread = halfVector
                .x
                .mul(halfVector.x, destination)
                .addProduct(halfVector.y, halfVector.y)
                .div(alpha)
                .addProduct(halfVector.z.mul(halfVector.z, scratch), alpha);
        return spread.mul(spread).mul(Scalars.PI).invert();
    }

    Lanes smithLambda(Lanes cosine, Lanes alpha, Lanes destination) {
        Lanes cosineSquared = cosine.mul(cosine, scratch);
        Lanes tangentSquared =
                cosineSquared.oneMinus(destination).div(cosineSquared).abs(destination);
        return tangentSquared
                .mulAdd(alpha.mul(alpha, scratch), Lanes.ONE, destination)
                .sqrt()
                .affine(0.5f, -0.5f);
    }

    /** Takes the second uniform number as the cosine and the sine of its angle. */
    Lanes3 sampleVndf(Lanes3 outgoing, Lanes alpha, Lanes u, Lanes cosine, Lanes sine, Lanes3 halfVector) {
        outgoing.x.mul(alpha, stretched.x);
        outgoing.y.mul(alpha, stretched.y);
        stretched.z.set(outgoing.z);
        stretched.normalize(scratch);
        Lanes height = u.oneMinus(halfVector.z)
                .mul(stretched.z.add(Lanes.ONE, scratch))
                .sub(stretched.z);
        Lanes radius =
                height.mul(height, scratch).oneMinus(scratch).max(Lanes.ZERO).sqrt();
        cosine.mulAdd(radius, stretched.x, halfVector.x).mul(alpha);
        sine.mulAdd(radius, stretched.y, halfVector.y).mul(alpha);
        halfVector.z.add(stretched.z);
        return halfVector.normalize(scratch);
    }
}
