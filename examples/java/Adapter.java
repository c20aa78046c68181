// whp check shuffle -- java examples/java/Adapter.java
// This kind sends only integers, so searching the line stands in for a JSON library.
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;

public class Adapter {
  static long field(String line, String name) {
    var match = Pattern.compile('"' + name + "\":\\s*(\\d+)").matcher(line);
    match.find();
    return Long.parseLong(match.group(1));
  }

  public static void main(String[] arguments) throws IOException {
    var input = new BufferedReader(new InputStreamReader(System.in));
    if (!input.readLine().contains("\"shuffle\"")) {
      System.out.println("{\"whp\": 1, \"error\": \"only shuffle\"}");
      return;
    }
    System.out.println("{\"whp\": 1, \"name\": \"Collections.shuffle\", \"seeded\": true}");

    for (String line; (line = input.readLine()) != null; ) {
      var rng = new Random(field(line, "seed"));
      var items = new ArrayList<Integer>();
      for (String item : line.substring(line.indexOf('[') + 1, line.indexOf(']')).split(",")) {
        items.add(Integer.valueOf(item.trim()));
      }
      var results = new ArrayList<List<Integer>>();
      for (long trial = field(line, "repeat"); trial > 0; trial--) {
        var result = new ArrayList<>(items);
        Collections.shuffle(result, rng);
        results.add(result);
      }
      System.out.println("{\"id\": " + field(line, "id") + ", \"results\": " + results + "}");
    }
  }
}
