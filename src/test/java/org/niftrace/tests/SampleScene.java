package org.niftrace.tests;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Image;
import org.niftrace.core.testing.TestMeshes;

/** A small scene file with every kind of key, and with each reason for an object to stay exact. */
final class SampleScene {
    static final String TEXT = """
            {
              "$schema": "scene.schema.json",
              "cameras": [{"name": "front", "position": [0, 2, 9], "target": [0, 0, 0], "fov": 45},
                {"position": [0, 9, 0], "target": [0, 0, 0], "up": [0, 0, -1], "height": 8},
                {"projection": "fisheye", "position": [0, 1, 5], "target": [0, 0, 0], "fov": 220},
                {"projection": "equirectangular", "position": [0, 1, 5], "target": [0, 0, 0]},
                {"name": "dolly", "target": [0, 0, 0], "lensRadius": 0.1, "focusDistance": 7,
                 "keys": [{"frame": 0, "position": [0, 2, 9], "interpolation": "smooth"},
                          {"frame": 8, "position": [4, 2, 6], "fov": 30}, {"frame": 9, "lensRadius": 0}]}],
              "lights": [{"type": "point", "position": [1, 4, 3], "color": [1, 0.7, 0.3], "intensity": 11, "range": 30},
                {"type": "spot", "position": [0, 5, 0], "target": [1, 0, 0], "intensity": 20, "innerDegrees": 10},
                {"type": "directional", "direction": [1, -2, -1],
                 "keys": [{"frame": 2, "interpolation": "step"}, {"frame": 6, "color": [1, 0.5, 0.25]}]}],
              "environment": {"image": "sky.pfm", "intensity": [0.3, 0.4, 0.5]},
              "materials": {
                "crème \\"1e5\\"": {"roughness": 0.3, "metallic": 0.1, "specular": 0.5, "alpha": 0.9, "alphaMode": "mask",
                  "alphaCutoff": 0.25, "normalScale": 0.5, "normalTexture": "a.png", "metallicRoughnessTexture": "a.png",
                  "baseColorTexture": {"file": "a.png", "wrapU": "mirror", "wrapV": "clamp", "smooth": false,
                    "transform": {"scale": [2, 3], "rotate": 20}}},
                "red": {"baseColor": [0.8, 0.1, 0.1]},
                "lamp": {"emission": 3, "emissionTexture": {"file": "a.png", "coordinateSet": 1}},
                "glass": {"transmission": 1, "ior": 1.3, "thinWalled": true, "transmissionTexture": "a.png"}},
              "assets": {
                "../ball": {"file": "ball.obj", "materials": ["red"]},
                "twin": {"file": "ball.obj", "materials": ["red"], "neural": true},
                "pair": {"instances": [{"asset": "twin"}, {"asset": "lamp", "scale": -0.5, "translate": [0, 2, 0]}]},
                "floor": {"file": "floor.obj", "materials": ["crème \\"1e5\\""]},
                "tagged": {"file": "ball.obj", "neural": false},
                "lamp": {"file": "ball.obj", "materials": ["lamp"]},
                "lens": {"file": "ball.obj", "materials": ["glass"]},
                "bulb": {"file": "ball.obj"}},
              "instances": [
                {"asset": "../ball", "scale": 0.7, "rotate": [0, 35, 0], "translate": [-3, 0, 0]},
                {"asset": "twin", "matrix": [1,0,0,0, 0.3,1,0,0, 0,0,-1,0, -1,0,-2,1]},
                {"asset": "pair", "translate": [1, 0, 0]},
                {"asset": "floor", "scale": 6, "translate": [0, -1, 0]},
                {"asset": "tagged", "translate": [3, 0, -2],
                 "keys": [{"frame": 0}, {"frame": 4, "rotate": [0, 720, 0], "scale": 2}, {"frame": 8, "scale": 1}]},
                {"asset": "lamp", "scale": 0.2, "translate": [-2, 2, 0]},
                {"asset": "lens", "scale": 0.5, "translate": [-1, 0, 2]},
                {"asset": "bulb", "material": "lamp", "scale": 0.2, "translate": [3, 2, 0]}],
              "tiling": {"size": [20, 30], "count": [3, 2], "seed": -7, "far": 90,
                         "tiles": [{"instances": [{"asset": "floor", "translate": [0, -2, 0]}]}, {}]}
            }
            """;

    private static final String FLOOR = """
            v -1 0 -1
            v -1 0 1
            v 1 0 1
            v 1 0 -1
            vt 0 0
            vt 0 1
            vt 1 1
            vt 1 0
            f 1/1 2/2 3/3 4/4
            """;

    private SampleScene() {}

    /** Writes a scene file, and the files that {@link #TEXT} names beside it. */
    static Path write(Path folder, String text) throws IOException {
        Files.createDirectories(folder);
        Niftrace.writeObj(folder.resolve("ball.obj"), TestMeshes.sphere(8, 0.1f).build());
        Files.writeString(folder.resolve("floor.obj"), FLOOR);
        Bitmap.of(2, 2, new int[] {0xffff8080, 0x10204060, 0xc0f09070, 0xffe0a0ff})
                .savePng(folder.resolve("a.png"));
        Image.of(2, 1, new float[] {0.1f, 0.2f, 0.3f, 3.1415f, 2, 1}).save(folder.resolve("sky.pfm"));
        return Files.writeString(folder.resolve("input.json"), text);
    }
}
