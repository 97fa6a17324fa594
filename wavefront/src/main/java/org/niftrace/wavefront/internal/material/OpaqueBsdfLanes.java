package org.niftrace.wavefront.internal.material;

import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Material;
import org.niftrace.wavefront.internal.lanes.Lanes;
import org.niftrace.wavefront.internal.lanes.Lanes3;
import org.niftrace.wavefront.internal.scene.SurfaceLanes;

/** Metal, and a diffuse base under a specular coat: the {@link Bsdf} of a material without transmission or layers. */
final class OpaqueBsdfLanes implements BsdfLanes {
    private static final Lanes MIN_ALPHA = Lanes.of(Ggx.MIN_ALPHA);
    private static final Lanes MIN_MICROFACET_PROBABILITY = Lanes.of(Bsdf.MIN_MICROFACET_PROBABILITY);
    private static final Lanes MIN_MEAN_LOSS = Lanes.of(EnergyLoss.MIN_MEAN);

    private final Lanes metal = new Lanes();
    private final Lanes specular = new Lanes();
    private final Lanes roughness = new Lanes();
    private final Lanes ior = new Lanes();

    /** Whether any lane of the block has metal. */
    private boolean hasMetal;

    private final Lanes blurredRoughness = new Lanes();
    private final Lanes f0 = new Lanes();
    private final Lanes alpha = new Lanes();
    private final Lanes coat = new Lanes();
    private final Lanes diffuseWeight = new Lanes();
    private final Lanes microfacetProbability = new Lanes();

    /** 1 plus Smith's Λ towards the viewer. */
    private final Lanes visible = new Lanes();

    /** The colour of the metal's {@link MultipleScatteringLobe}. */
    private final Lanes3 metalBounces = new Lanes3();

    private final GgxLanes ggx = new GgxLanes();
    private final GgxAlbedo.InLanes albedo = new GgxAlbedo.InLanes();
    private final Lanes3 halfVector = new Lanes3();
    private final Lanes3 mirrored = new Lanes3();
    private final int[] mirroredLanes = new int[Lanes.COUNT];

    /** A value is the base colour times the first, plus the second. */
    private final Lanes tinted = new Lanes();

    private final Lanes untinted = new Lanes();
    private final Lanes first = new Lanes();
    private final Lanes second = new Lanes();
    private final Lanes third = new Lanes();
    private final Lanes fourth = new Lanes();

    @Override
    public void set(int lane, Material material, Vector3f factors) {
        metal.set(lane, material.metallic() * factors.z);
        hasMetal |= material.metallic() > 0;
        specular.set(lane, material.specular());
        roughness.set(lane, material.roughness() * factors.y);
        ior.set(lane, material.ior());
    }

    @Override
    public void scatter(SurfaceLanes surfaces, Scattering scattering) {
        Lanes3 outgoing = scattering.outgoing;
        Lanes3 faceNormal = surfaces.localFaceNormals();
        Lanes least = scattering.blurred.affine(Bsdf.BLURRED_ROUGHNESS, 0, blurredRoughness);
        boolean blurs = least.sub(roughness, first).listPositive(surfaces.count, mirroredLanes) > 0;
        weighLobes(surfaces, outgoing, least.max(roughness));
        evaluate(surfaces, faceNormal, outgoing, scattering.toLight, scattering.lightValue, scattering.lightPdf);
        if (blurs) {
            weighLobes(surfaces, outgoing, roughness);
        }
        sample(scattering, faceNormal);
        scattering.applyGuide();
        evaluate(surfaces, faceNormal, outgoing, scattering.sampled, scattering.sampledValue, scattering.sampledPdf);
        hasMetal = false;
    }

    private void weighLobes(SurfaceLanes surfaces, Lanes3 outgoing, Lanes width) {
        ior.sub(Lanes.ONE, f0).div(ior.add(Lanes.ONE, first)).mul(f0);
        width.mul(width, alpha).max(MIN_ALPHA);
        ggx.smithLambda(outgoing.z, alpha, visible).add(Lanes.ONE);
        Lanes base = metal.oneMinus(diffuseWeight).max(Lanes.ZERO);
        base.mul(specular, coat);
        albedo.set(width, f0, surfaces.count);
        Lanes meanTransmittance = transmittance(albedo.mean(tinted));
        Lanes meanLoss = albedo.ofMirror.oneMinus(untinted).max(MIN_MEAN_LOSS);
        Lanes coatAlbedo = albedo.at(outgoing.z, first);
        Lanes byMicrofacets = coat.mul(coatAlbedo, second).addProduct(metal, albedo.ofMirror);
        base.mul(transmittance(coatAlbedo));
        Lanes byOthers = surfaces.color.largest(first).mul(base);
        if (hasMetal) {
            afterBounces(surfaces.color.x, meanLoss, metalBounces.x);
            afterBounces(surfaces.color.y, meanLoss, metalBounces.y);
            afterBounces(surfaces.color.z, meanLoss, metalBounces.z);
            metalBounces.mul(loss(third).mul(metal).mul(meanLoss.oneMinus(fourth)));
            byOthers.add(metalBounces.largest(third));
            metalBounces.mul(meanLoss.invert());
        }
        byMicrofacets.div(byMicrofacets.add(byOthers, third)).max(MIN_MICROFACET_PROBABILITY);
        microfacetProbability
                .select(byOthers, Lanes.ZERO, byMicrofacets, Lanes.ONE)
                .zeroUnlessPositive(metal.add(coat, first));
        base.div(meanTransmittance).zeroUnlessPositive(diffuseWeight);
    }

    /** The series of {@link MultipleScatteringLobe}, but for the factor that all channels share. */
    private void afterBounces(Lanes color, Lanes meanLoss, Lanes destination) {
        Lanes fresnel = color.affine(1 - Fresnel.MEAN_SCHLICK_WEIGHT, Fresnel.MEAN_SCHLICK_WEIGHT, destination);
        Lanes leaving = fresnel.mul(meanLoss, third).oneMinus(third);
        fresnel.mul(fresnel).div(leaving);
    }

    /** The {@link EnergyLoss} at the last look-up of the albedo. */
    private Lanes loss(Lanes destination) {
        return albedo.ofMirror.oneMinus(destination).max(Lanes.ZERO);
    }

    /** Replaces the coat's albedo with the share of light that passes the coat. */
    private Lanes transmittance(Lanes coatAlbedo) {
        return coatAlbedo.mul(specular).oneMinus(coatAlbedo);
    }

    private void sample(Scattering scattering, Lanes3 faceNormal) {
        Lanes cosine = scattering.v.cosTurns(first);
        Lanes sine = scattering.v.sinTurns(second);
        ggx.sampleVndf(scattering.outgoing, alpha, scattering.u, cosine, sine, halfVector);
        Lanes3 reflected = halfVector
                .mul(scattering.outgoing.dot(halfVector, third).mul(2))
                .sub(scattering.outgoing, halfVector);

        Lanes depth = reflected.dot(faceNormal, third).min(Lanes.ZERO).zeroUnlessPositive(reflected.z);
        faceNormal.mulAdd(depth.mul(-2), reflected, reflected);
        Lanes3 sampled = scattering.sampled;
        Lanes radius = scattering.u.sqrt(third);
        cosine.mul(radius, sampled.x);
        sine.mul(radius, sampled.y);
        scattering.u.oneMinus(sampled.z).sqrt();
        sampled.select(microfacetProbability, scattering.choice, reflected, sampled);
    }

    /** Below the horizon the pdf is 0, and the value undefined. */
    private void evaluate(
            SurfaceLanes surfaces, Lanes3 faceNormal, Lanes3 outgoing, Lanes3 incoming, Lanes3 value, Lanes pdf) {
        Lanes lambert = MatteBsdfLanes.cosinePdf(incoming, first);
        transmittance(albedo.at(incoming.z, tinted)).mul(diffuseWeight).mul(lambert);
        microfacetProbability.oneMinus(pdf).mul(lambert);
        untinted.set(Lanes.ZERO);

        Lanes height = incoming.dot(faceNormal, fourth);
        addMicrofacets(outgoing, incoming, height, pdf);
        // As in MicrofacetLobe, the light from under the face is mirrored back.
        faceNormal.mulAdd(height.affine(-2, 0, first), incoming, mirrored);
        if (height.zeroUnlessPositive(mirrored.z)
                        .zeroUnlessPositive(incoming.z)
                        .listPositive(surfaces.count, mirroredLanes)
                > 0) {
            addMicrofacets(outgoing, mirrored, height, pdf);
        }
        pdf.zeroUnlessPositive(incoming.z);
        surfaces.color.x.mulAdd(tinted, untinted, value.x);
        surfaces.color.y.mulAdd(tinted, untinted, value.y);
        surfaces.color.z.mulAdd(tinted, untinted, value.z);
        if (hasMetal) {
            metalBounces.mulAdd(loss(first).mul(incoming.z).mul(Scalars.INVERSE_PI), value, value);
        }
    }

    /** Adds to the pdf, to {@link #tinted} and to {@link #untinted}, in the lanes where the condition is positive. */
    private void addMicrofacets(Lanes3 outgoing, Lanes3 incoming, Lanes condition, Lanes pdf) {
        outgoing.add(incoming, halfVector).normalize(first);
        Lanes lobe = ggx.distribution(halfVector, alpha, first)
                .div(outgoing.z)
                .mul(0.25f)
                .zeroUnlessPositive(condition);
        pdf.addProduct(lobe.div(visible, second), microfacetProbability);
        lobe.div(ggx.smithLambda(incoming.z, alpha, third).add(visible));
        Lanes away = outgoing.dot(halfVector, second).oneMinus(second).zeroUnlessPositive(condition);
        Lanes schlickWeight = away.mul(away, third).mul(third).mul(away);
        untinted.addProduct(
                f0.oneMinus(second).mulAdd(schlickWeight, f0, second).mul(coat).addProduct(metal, schlickWeight), lobe);
        tinted.addProduct(schlickWeight.oneMinus(third).mul(metal), lobe);
    }
}
