// The build turns each .sh and .awk file of src/shell/ into a module of its text.
declare module "#shell/*" {
  const text: string;
  export default text;
}

declare module "#validators" {
  export default function load(name: string): unknown;
}
