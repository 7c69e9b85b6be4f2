// web/authoring/plugin.ts makes this module from web/course/.
declare module 'virtual:course' {
  const course: import('./content.js').Course;
  export default course;
}
