package roy.data;

/** An option that can be written in many ways, and has one form that enters a stage's key. */
public interface Canonical {
  String canonical();
}
