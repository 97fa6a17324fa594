package org.niftrace.cli.internal;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SortedSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.Backend;
import org.niftrace.api.FileKind;
import org.niftrace.api.Machine;
import org.niftrace.api.Model;
import org.niftrace.api.PvsNetwork;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.ScenePlan;
import org.niftrace.api.VisibleSets;
import org.niftrace.core.BadInputException;
import org.niftrace.core.image.Image;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Splats;
import org.niftrace.core.scene.Tiling;
import org.niftrace.lsnif.ModelAccuracy;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "info", description = "Describes a scene, a mesh or a model; without a file, this machine.")
final class InfoCommand extends Subcommand {
    private static final int PANEL_SIDE = 512;

    @Parameters(
            arity = "0..1",
            paramLabel = "FILE",
            description = "A scene file, a 3D file, splats, a .nif model, visible sets or a network.")
    @Input
    private @Nullable Path input;

    @Option(
            names = "--picture",
            paramLabel = "P.png",
            description = "Draw a model's voxels, normals, albedo and depth.")
    @Output
    private @Nullable Path picture;

    @Option(
            names = "--no-plan",
            description = "Leave out a scene's parts, whose models are trained if the cache lacks them.")
    private boolean noPlan;

    @Mixin
    private final ThresholdOption threshold = new ThresholdOption();

    @Mixin
    private final InputLoader loader = new InputLoader();

    @Override
    void run(Console console) {
        if (picture != null && (input == null || FileKind.of(input) != FileKind.MODEL)) {
            throw new BadInputException("--picture draws a model, so it needs a .nif file");
        }
        ifGiven(picture, Image::requireSavable);
        if (input == null) {
            describeMachine(console);
        } else if (FileKind.of(input) == FileKind.MODEL) {
            Model model = loader.loadOther(input, Model::load);
            describe(model, console);
            ifGiven(picture, file -> model.picture(PANEL_SIDE).save(file));
        } else if (FileKind.of(input) == FileKind.VISIBLE_SETS) {
            describe(loader.loadOther(input, VisibleSets::load), console);
        } else if (FileKind.of(input) == FileKind.PVS_NETWORK) {
            describe(loader.loadOther(input, PvsNetwork::load), console);
        } else {
            Scene scene = loader.load(input, console);
            describe(scene, loader.variants(input), loader.animations(input), console);
            // Splats have only one way to be planned, and their training is long.
            if (!noPlan && !scene.objects().stream().allMatch(SceneObject::hasSplats)) {
                RendererOptions options = checked(() -> RendererOptions.builder()
                        .neuralThreshold(threshold.triangles())
                        .build());
                ScenePlan plan = ScenePlan.of(scene, options, console);
                PlanTable.print(plan, console);
                PlanTable.report(plan, console);
            }
        }
    }

    static Map<String, Object> figures(Model model) {
        ModelAccuracy accuracy = model.accuracy();
        Map<String, Object> figures = new LinkedHashMap<>();
        figures.put("triangles", model.triangles());
        figures.put("modelBytes", model.fileBytes());
        figures.put("wrongPercent", 100 * accuracy.wrongShare());
        figures.put("distancePercent", 100 * accuracy.distanceError());
        figures.put("normalDegrees", accuracy.normalDegrees());
        figures.put("occlusionPercent", 100 * accuracy.occlusionError());
        figures.put("porous", model.isPorous());
        figures.put("glass", model.canBeGlass());
        return figures;
    }

    static void describe(Model model, Console console) {
        ModelAccuracy accuracy = model.accuracy();
        figures(model).forEach(console::report);
        console.print(
                "Model      %,d triangles in %.2f MB, %s%s",
                model.triangles(),
                model.fileBytes() / 1e6,
                model.isPorous() ? "porous" : "solid",
                model.canBeGlass() ? ", for glass too" : "");
        console.print("Network    %s", model);
        console.print(
                "Error      %.2f %% wrong rays, %.3f %% in distance, %.1f degrees in normal, %.2f %% in occlusion",
                100 * accuracy.wrongShare(),
                100 * accuracy.distanceError(),
                accuracy.normalDegrees(),
                100 * accuracy.occlusionError());
        describe(model.bounds(), console);
    }

    static void describe(PvsNetwork network, Console console) {
        console.report("froxels", network.froxels());
        console.report("interleave", network.interleave());
        console.report("parameters", network.parameters());
        console.print(
                "Network    %,d parameters, for %d froxels a side in blocks of %d",
                network.parameters(), network.froxels(), network.interleave());
    }

    static void describe(VisibleSets sets, Console console) {
        console.report("cells", sets.cells());
        console.report("samples", sets.samples());
        console.report("meanTriangles", sets.meanTriangles());
        console.print(
                "Cells      %,d, from %,d samples, with %,.0f triangles on average",
                sets.cells(), sets.samples(), sets.meanTriangles());
        describe(sets.region(), console);
    }

    private static void describe(Scene scene, List<String> variants, List<String> animations, Console console) {
        List<SceneObject> objects = scene.objects();
        long triangles = objects.stream()
                .map(SceneObject::mesh)
                .distinct()
                .mapToLong(Mesh::triangleCount)
                .sum();
        console.report("objects", objects.size());
        console.report("instances", scene.instances().size());
        console.report("triangles", triangles);
        console.report("placedTriangles", scene.placedTriangles());
        console.print("Triangles  %,d distinct, %,d placed", triangles, scene.placedTriangles());
        List<Splats> captures = objects.stream()
                .map(SceneObject::splats)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        long splats = captures.stream().mapToLong(Splats::count).sum();
        console.report("splats", splats);
        console.report("placedSplats", scene.placedSplats());
        if (splats > 0) {
            int degree = captures.stream().mapToInt(Splats::degree).max().orElseThrow();
            console.report("harmonicsDegree", degree);
            console.print(
                    "Splats     %,d distinct, %,d placed, with harmonics of degree %d",
                    splats, scene.placedSplats(), degree);
        }
        console.print("Instances  %,d", scene.instances().size());
        scene.tiling()
                .ifPresent(tiling -> console.print(
                        "Tiles      %d kinds, %s; placed triangles count to %.5g from the origin",
                        tiling.tiles().size(),
                        tiling.countX() == Tiling.ENDLESS ? "endless" : tiling.countX() + " x " + tiling.countZ(),
                        tiling.far()));
        console.print("Lights     %,d", scene.lights().size());
        console.report("lights", scene.lights().size());
        console.report("cameras", scene.cameras().stream().map(Camera::name).toList());
        for (int index = 0; index < scene.cameras().size(); index++) {
            Camera camera = scene.cameras().get(index);
            console.print(
                    "Camera %-3d %s %s", index, camera.projection().name().toLowerCase(Locale.ROOT), camera.name());
        }
        Map<Material, String> names = scene.materialNames();
        List<String> materials = names.values().stream().distinct().toList();
        console.report("objectNames", objects.stream().map(SceneObject::name).toList());
        console.report("materials", materials);
        Map<String, String> firstUsers = new HashMap<>();
        objects.forEach(object -> object.materials().stream()
                .filter(material ->
                        material.name().isEmpty() && material.label().isEmpty() && names.containsKey(material))
                .forEach(material -> firstUsers.putIfAbsent(names.get(material), " (of " + object.name() + ")")));
        materials.forEach(name -> console.print("Material   %s%s", name, firstUsers.getOrDefault(name, "")));
        console.report("variants", variants);
        variants.forEach(name -> console.print("Variant    %s", name));
        console.report("animations", animations);
        for (int index = 0; index < animations.size(); index++) {
            console.print("Animation  %d %s", index, animations.get(index));
        }
        SortedSet<Integer> keys = scene.keyFrames();
        if (!keys.isEmpty()) {
            console.report("frames", List.of(keys.first(), keys.last()));
            console.print("Frames     %d-%d", keys.first(), keys.last());
        }
        describe(scene.bounds(), console);
        console.print("%n%12s %12s %10s  %-10s %s", "triangles", "vertices", "materials", "geometry", "object");
        for (SceneObject object : objects) {
            Mesh mesh = object.mesh();
            console.print(
                    "%,12d %,12d %,10d  %-10s %s",
                    mesh.triangleCount(),
                    mesh.vertexCount(),
                    mesh.materialCount(),
                    object.representation().name().toLowerCase(Locale.ROOT),
                    object.name() + (object.hasSplats() ? " (splats)" : ""));
        }
    }

    private static void describe(Bounds box, Console console) {
        if (!box.isEmpty()) {
            console.report("boundsMin", List.of(box.minX(), box.minY(), box.minZ()));
            console.report("boundsMax", List.of(box.maxX(), box.maxY(), box.maxZ()));
            console.print(
                    "Bounds     (%.5g, %.5g, %.5g) to (%.5g, %.5g, %.5g)",
                    box.minX(), box.minY(), box.minZ(), box.maxX(), box.maxY(), box.maxZ());
        }
    }

    private static void describeMachine(Console console) {
        String cache = RendererOptions.builder().build().cache().orElseThrow().toString();
        int vectorBits = Machine.vectorBits();
        Machine.Finding cuda = Machine.cuda();
        Machine.Finding openGl = Machine.openGl();
        List<String> backends = (cuda.usable() ? Stream.of(Backend.CPU, Backend.CUDA) : Stream.of(Backend.CPU))
                .map(Backend::label)
                .toList();
        console.report("version", Machine.version());
        console.report("backends", backends);
        console.report("cuda", describe(cuda));
        console.report("openGl", describe(openGl));
        console.report("threads", Machine.threads());
        console.report("vectorBits", vectorBits);
        console.report("cache", cache);
        console.print("niftrace   %s on Java %s", Machine.version(), Runtime.version());
        console.print("Back ends  %s", String.join(", ", backends));
        console.print(
                "CPU        %d threads, %s",
                Machine.threads(), vectorBits > 0 ? vectorBits + "-bit vectors" : "no SIMD");
        console.print("CUDA       %s", describe(cuda));
        console.print("OpenGL     %s", describe(openGl));
        console.print("Heap       up to %,d MB", Runtime.getRuntime().maxMemory() >> 20);
        console.print("Cache      %s", cache);
    }

    private static String describe(Machine.Finding finding) {
        return (finding.usable() ? "" : "none: ") + finding.description();
    }
}
