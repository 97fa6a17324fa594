package org.niftrace.wavefront.internal.material;

import org.joml.Vector3f;
import org.niftrace.core.scene.Material;
import org.niftrace.wavefront.internal.lanes.Lanes;
import org.niftrace.wavefront.internal.lanes.Lanes3;
import org.niftrace.wavefront.internal.scene.SurfaceLanes;

/** Metal, and a diffuse base under a specular coat: the {@link Bsdf} of a material without transmission. */
final class OpaqueBsdfLanes implements BsdfLanes {
    private static final Lanes MIN_ALPHA = Lanes.of(Ggx.MIN_ALPHA);
    private static final Lanes MIN_MICROFACET_PROBABILITY = Lanes.of(Bsdf.MIN_MICROFACET_PROBABILITY);

    private final Lanes metal = new Lanes();
    private final Lanes specular = new Lanes();
    private final Lanes roughness = new Lanes();
    private final Lanes ior = new Lanes();

    private final Lanes f0 = new Lanes();
    private final Lanes alpha = new Lanes();
    private final Lanes coat = new Lanes();
    private final Lanes diffuseWeight = new Lanes();
    private final Lanes microfacetProbability = new Lanes();

    private final GgxLanes ggx = new GgxLanes();
    private final CoatAlbedo.InLanes coatAlbedo = new CoatAlbedo.InLanes();
    private final Lanes3 halfVector = new Lanes3();
    private final Lanes blurredAlpha = new Lanes();
    private final Lanes first = new Lanes();
    private final Lanes second = new Lanes();
    private final Lanes third = new Lanes();
    private final Lanes fourth = new Lanes();

    @Override
    public void set(int lane, Material material, Vector3f factors) {

        metal.set(lane, material.metallic() * factors.z);
        specular.set(lane, material.specular());
        roughness.set(lane, material.roughness() * factors.y);
        ior.set(lane, material.ior());
    }

    @Override
    public void scatter(SurfaceLanes surfaces, Scattering scattering) {
        weighLobes(surfaces, scattering.outgoing);
        scattering.blurred.affine(Bsdf.BLURRED_ALPHA, 0, blurredAlpha).max(alpha);
        evaluate(
                surfaces,
                scattering.outgoing,
                scattering.toLight,
                blurredAlpha,
                scattering.lightValue,
                scattering.lightPdf);
        sample(scattering);
        scattering.applyGuide();
        evaluate(
                surfaces,
                scattering.outgoing,
                scattering.sampled,
                alpha,
                scattering.sampledValue,
                scattering.sampledPdf);
    }

    private void weighLobes(SurfaceLanes surfaces, Lanes3 outgoing) {
        ior.sub(Lanes.ONE, f0).div(ior.add(Lanes.ONE, first)).mul(f0);
        roughness.mul(roughness, alpha).max(MIN_ALPHA);
        Lanes base = metal.oneMinus(diffuseWeight).max(Lanes.ZERO);
        base.mul(specular, coat);
        coatAlbedo.set(roughness, f0, surfaces.count);

        Lanes albedo = coatAlbedo.at(outgoing.z, first);
        Lanes byMicrofacets = coat.mulAdd(albedo, metal, second);
        base.mul(transmittance(albedo));
        Lanes byBase = surfaces.color.largest(first).mul(base);
        byMicrofacets.div(byMicrofacets.add(byBase, third)).max(MIN_MICROFACET_PROBABILITY);
        microfacetProbability
                .select(byBase, Lanes.ZERO, byMicrofacets, Lanes.ONE)
                .zeroUnlessPositive(metal.add(coat, first));
        base.div(transmittance(coatAlbedo.mean(first))).zeroUnlessPositive(diffuseWeight);
    }

    /** Replaces the coat's albedo with the share of light that passes the coat. */
    private Lanes transmittance(Lanes albedo) {
        return albedo.mul(specular).oneMinus(albedo);
    }

    private void sample(Scattering scattering) {
        Lanes cosine = scattering.v.cosTurns(first);
        Lanes sine = scattering.v.sinTurns(second);
        ggx.sampleVndf(scattering.outgoing, alpha, scattering.u, cosine, sine, halfVector);
        Lanes3 reflected = halfVector
                .mul(scattering.outgoing.dot(halfVector, third).mul(2))
                .sub(scattering.outgoing, halfVector);

        Lanes3 sampled = scattering.sampled;
        Lanes radius = scattering.u.sqrt(third);
        cosine.mul(radius, sampled.x);
        sine.mul(radius, sampled.y);
        scattering.u.oneMinus(sampled.z).sqrt();
        sampled.select(microfacetProbability, scattering.choice, reflected, sampled);
    }

    /** Below the horizon the pdf is 0, and the value undefined. */
    private void evaluate(
            SurfaceLanes surfaces, Lanes3 outgoing, Lanes3 incoming, Lanes width, Lanes3 value, Lanes pdf) {
        outgoing.add(incoming, halfVector).normalize(first);
        Lanes lobe = ggx.distribution(halfVector, width, first).div(outgoing.z).mul(0.25f);
        Lanes visible = ggx.smithLambda(outgoing.z, width, second).add(Lanes.ONE);
        lobe.div(visible, pdf).mul(microfacetProbability);
        lobe.div(ggx.smithLambda(incoming.z, width, third).add(visible));

        Lanes away = outgoing.dot(halfVector, second).oneMinus(second);
        Lanes schlickWeight = away.mul(away, third).mul(third).mul(away);
        Lanes untinted = f0.oneMinus(second)
                .mulAdd(schlickWeight, f0, second)
                .mul(coat)
                .addProduct(metal, schlickWeight)
                .mul(lobe);
        Lanes tinted = schlickWeight.oneMinus(third).mul(metal).mul(lobe);

        Lanes lambert = MatteBsdfLanes.cosinePdf(incoming, first);
        tinted.addProduct(transmittance(coatAlbedo.at(incoming.z, fourth)).mul(diffuseWeight), lambert);
        pdf.addProduct(microfacetProbability.oneMinus(fourth), lambert).zeroUnlessPositive(incoming.z);
        surfaces.color.x.mulAdd(tinted, untinted, value.x);
        surfaces.color.y.mulAdd(tinted, untinted, value.y);
        surfaces.color.z.mulAdd(tinted, untinted, value.z);
    }
}
