package org.niftrace.formats.internal.assimp;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.lwjgl.assimp.Assimp;

/** Rewrites what Assimp would lose or misread in a COLLADA file, in terms that it passes on. */
final class ColladaText {
    /** Assimp has no orthographic COLLADA camera. One becomes a camera with this far plane, and half its height as the near one. */
    static final float ORTHOGRAPHIC_FAR_PLANE = -1;

    /** Assimp drops the mode of a transparent texture. One in which black is opaque takes the ambient texture's place. */
    static final int TRANSPARENCY_TEXTURE = Assimp.aiTextureType_LIGHTMAP;

    /** Assimp gives a mesh without a material the one whose id sorts first. No valid id starts with "!". */
    private static final String DEFAULT_MATERIAL = """
            <library_effects><effect id="!effect"><profile_COMMON><technique sid="common"><lambert>
            <diffuse><color>0.8 0.8 0.8 1</color></diffuse></lambert></technique></profile_COMMON></effect></library_effects>
            <library_materials><material id="!" name="%s"><instance_effect url="#!effect"/></material></library_materials>
            """.formatted(MaterialTranslator.DEFAULT_NAME);

    /** The elements that are rewritten are shorter. The bound keeps the search quick where end tags are missing. */
    private static final int MAX_ELEMENT_LENGTH = 20_000;

    private static final Pattern TRANSPARENCY =
            Pattern.compile("<transparent\\s[^<>]*RGB_ZERO[^<>]*>(\\s*<texture\\s.*?)</transparent>", Pattern.DOTALL);
    private static final Pattern INVERTED_ALPHA = Pattern.compile("<transparent\\s[^<>]*A_ZERO[^<>]*>\\s*<texture\\s");

    private static final double WHOLE_CONE_DEGREES = 180;

    // A spot light's soft edge spans these shares of its full intensity.
    private static final double EDGE_START = 0.9;
    private static final double EDGE_END = 0.02;

    private ColladaText() {}

    static String rewrite(String original, Consumer<String> warnings) {
        // The declaration's encoding no longer applies, and Assimp loses the values of a camera that has no name.
        String text = original.replaceFirst("\\A\\s*<\\?xml[^>]*>", "")
                .replaceAll("<camera\\s(?![^<>]*\\bname\\s*=)", "<camera name=\"camera\" ");
        if (INVERTED_ALPHA.matcher(text).find()) {
            warnings.accept(
                    "the mode A_ZERO of a transparent texture is not supported; taking an alpha of 1 as opaque");
        }
        text = replaceEach(text, "perspective", ColladaText::perspective);
        text = replaceEach(text, "orthographic", ColladaText::orthographic);
        text = replaceEach(text, "light", ColladaText::light);
        text = replaceEach(text, "effect", ColladaText::effect);
        return needsDefaultMaterial(text) ? text.replace("</COLLADA>", DEFAULT_MATERIAL + "</COLLADA>") : text;
    }

    /** Where faces name a material that nothing binds, a file's only one is all that they can mean. */
    private static boolean needsDefaultMaterial(String text) {
        long count = Pattern.compile("<material\\s").matcher(text).results().count();
        return count > 1 || (count == 1 && (text.contains("<instance_material") || !text.contains(" material=")));
    }

    /** Assimp loses a yfov that stands alone. */
    private static String perspective(String element) {
        return numberIn(element, "yfov")
                .map(angle -> tag("perspective", tag("yfov", angle) + tag("aspect_ratio", 1)))
                .orElse(element);
    }

    private static String orthographic(String element) {
        double aspect =
                numberIn(element, "aspect_ratio").filter(ratio -> ratio > 0).orElse(1.0);
        double halfHeight = numberIn(element, "ymag")
                .orElseGet(() -> numberIn(element, "xmag").orElse(1.0) / aspect);
        return tag("orthographic", tag("znear", Math.abs(halfHeight)) + tag("zfar", ORTHOGRAPHIC_FAR_PLANE));
    }

    /**
     * The falloff angle bounds a spot's light, but Assimp adds a wide edge to it unless an extension gives an outer cone.
     * Within that angle the intensity is a power of the cosine, except that Blender's exponent is the soft share of the cone.
     */
    private static String light(String element) {
        if (!element.contains("</spot>")
                || Stream.of("outer_cone", "penumbra_angle", "falloff", "decay_falloff")
                        .anyMatch(extension -> numberIn(element, extension).isPresent())) {
            return element;
        }
        double outer = numberIn(element, "falloff_angle").orElse(WHOLE_CONE_DEGREES);
        double exponent = numberIn(element, "falloff_exponent").orElse(0.0);
        double inner = outer;
        if (element.contains("profile=\"blender\"")) {
            inner = outer * Math.max(0, 1 - exponent);
        } else if (exponent > 0) {
            outer = Math.min(outer, coneDegrees(EDGE_END, exponent));
            inner = coneDegrees(EDGE_START, exponent);
        }
        return element.replace(
                "</spot>", tag("hotspot_beam", Math.min(inner, outer)) + tag("outer_cone", outer) + "</spot>");
    }

    private static double coneDegrees(double intensity, double exponent) {
        return 2 * Math.toDegrees(Math.acos(Math.pow(intensity, 1 / exponent)));
    }

    private static String effect(String element) {
        return TRANSPARENCY
                .matcher(replaceEach(element, "ambient", ambient -> ""))
                .replaceAll("<ambient>$1</ambient>");
    }

    private static String replaceEach(String text, String name, UnaryOperator<String> replacement) {
        return Pattern.compile("(?s)<%s(\\s[^<>]*)?(?<!/)>.{0,%s}?</%1$s>".formatted(name, MAX_ELEMENT_LENGTH))
                .matcher(text)
                .replaceAll(element -> Matcher.quoteReplacement(replacement.apply(element.group())));
    }

    private static Optional<Double> numberIn(String element, String name) {
        Matcher number = Pattern.compile(
                        "<" + name + "(?:\\s[^<>]*)?>\\s*([-+]?(\\d+[.,]?\\d*|\\.\\d+)([eE][-+]?\\d+)?)")
                .matcher(element);
        return number.find() ? Optional.of(Double.parseDouble(number.group(1).replace(',', '.'))) : Optional.empty();
    }

    private static String tag(String name, Object content) {
        return "<" + name + ">" + content + "</" + name + ">";
    }
}
