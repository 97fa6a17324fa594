package org.niftrace.cli.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.niftrace.api.ConvertedObject;
import org.niftrace.api.ExactReason;
import org.niftrace.api.Model;

/** Shows what became of each converted object, as a table and in the report. */
final class ConversionTable {
    private static final int MAX_NAME_WIDTH = 40;

    private ConversionTable() {}

    static void print(List<ConvertedObject> objects, Console console) {
        int longest = objects.stream()
                .mapToInt(object -> object.name().length())
                .max()
                .orElse(0);
        String start = "%-" + Math.min(MAX_NAME_WIDTH, Math.max("Object".length(), longest)) + "s  ";
        console.print(
                start + "%6s  %11s  %13s  %11s  %7s  %9s",
                "Object",
                "Placed",
                objects.stream().anyMatch(object -> object.splats() > 0) ? "Primitives" : "Triangles",
                "BVH bytes",
                "Model bytes",
                "Wrong",
                "Occlusion");
        for (ConvertedObject object : objects) {
            String outcome = object.model()
                    .map(model -> measures(object, model))
                    .orElseGet(() -> "exact: " + words(object.exactReason().orElseThrow()));
            console.print(
                    start + "%,6d  %,11d  %,13d  %s",
                    object.name(),
                    object.instances(),
                    object.triangles() + object.splats(),
                    object.bvhBytes(),
                    outcome);
        }
    }

    static Map<String, Object> figures(ConvertedObject object) {
        Map<String, Object> figures = new LinkedHashMap<>();
        figures.put("name", object.name());
        figures.put("instances", object.instances());
        figures.put("triangles", object.triangles());
        figures.put("splats", object.splats());
        figures.put("bvhBytes", object.bvhBytes());
        object.model().ifPresent(model -> figures.put("model", InfoCommand.figures(model)));
        object.exactReason().ifPresent(reason -> figures.put("exact", words(reason)));
        return figures;
    }

    private static String measures(ConvertedObject object, Model model) {
        int leftOut = object.triangles() - model.triangles();
        return String.format(
                Locale.ROOT,
                "%,11d  %5.1f %%  %7.1f %%%s%s",
                model.fileBytes(),
                100 * model.accuracy().wrongShare(),
                100 * model.accuracy().occlusionError(),
                model.isPorous() ? "  porous" : "",
                leftOut > 0 ? "  " + leftOut + " triangles stay exact" : "");
    }

    private static String words(ExactReason reason) {
        return switch (reason) {
            case TAGGED -> "tagged";
            case UNDER_THRESHOLD -> "under the threshold";
            case GLOWS -> "glows";
            case GLASS -> "thin glass";
            case NO_MODEL_FITS -> "no model would pay and pass the check";
            case REPLACED -> "replaced by an emissive material or thin glass";
        };
    }
}
